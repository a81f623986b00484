"""The translation unit as the real compiler preprocessed it, and the way back to its files."""
