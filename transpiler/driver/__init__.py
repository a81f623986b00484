"""One run, from a request to a result, and the shortcuts that the cache allows."""
