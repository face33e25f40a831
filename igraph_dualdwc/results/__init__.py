"""The public result classes, the sentences that they print, and their pickle format."""
