"""Check the caller's graphs, align their vertices, and convert them to arrays of edges.

The algorithms see only those arrays, and know nothing of vertex names or graph libraries.
"""
