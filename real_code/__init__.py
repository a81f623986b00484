"""Tries declcall-lower on real libraries, whose calls are rewritten to go through `declcall`."""
