"""What libclang makes of the probe. Only this package imports it, and no cursor leaves."""
