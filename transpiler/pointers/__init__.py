"""The strategies for writing a pointer to a given function."""
