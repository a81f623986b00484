"""One folder for each piece of new syntax. `registry.py` lists them."""
