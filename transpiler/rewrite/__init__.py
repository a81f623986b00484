"""Changes to the expanded text: what lowering asks for, and the text that comes of it."""
