"""Check, simplify and align the caller's graphs. Nothing above this package knows about names."""
