"""The public solving functions: each checks its arguments, solves, and wraps the answer."""
