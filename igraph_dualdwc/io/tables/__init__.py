"""The shapes that every format ends in, and the words and numbers in their cells."""
