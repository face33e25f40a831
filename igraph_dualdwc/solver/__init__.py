"""Questions about the hierarchy of (k, d)-feasible sets, and the types of their answers."""
