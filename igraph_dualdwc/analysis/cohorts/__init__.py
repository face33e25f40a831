"""Solve every pair of subjects from one or two lists of graphs."""
