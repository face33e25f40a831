"""Shrink a multiplex to its maximal (k, d)-feasible sets."""
