"""From edits to the bytes of the output: `#line`, header inlining and the atomic write."""
