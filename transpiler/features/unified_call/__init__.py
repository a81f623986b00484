"""P0301: unified call syntax."""
