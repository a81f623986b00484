"""P2825: `declcall`."""
