"""From edits to the bytes of the output: its layouts, `#line`, includes and the atomic write."""
