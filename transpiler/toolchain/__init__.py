"""Asks the user's compiler for its target, include paths and macros; translates its flags."""
