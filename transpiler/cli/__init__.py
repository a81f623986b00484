"""The commands: `declcall-lower`, `declcall-launch` and `declcall-verify`."""
