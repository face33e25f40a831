"""Describe a set: why a vertex is in it, and how it compares with other sets."""
