"""The check by which the user's compiler confirms a site. See `runtime_headers/declcall`."""
