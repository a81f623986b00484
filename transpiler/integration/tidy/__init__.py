"""Runs clang-tidy on the view of a unit, and carries what it finds back to the original text."""
