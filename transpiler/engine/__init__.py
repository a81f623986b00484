"""From what libclang found to the text that stands for each site."""
