"""D3312: overload set types."""
