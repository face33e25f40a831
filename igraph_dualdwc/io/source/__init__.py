"""From bytes to lines: archives, encodings and limits."""
