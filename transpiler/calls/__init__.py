"""Calls that an extension sends to another function than their text would reach."""
