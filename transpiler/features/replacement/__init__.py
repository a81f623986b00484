"""P2826: replacement functions."""
