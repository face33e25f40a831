"""The heuristic searches: for sets of limited size, for average degree, and for communities."""
