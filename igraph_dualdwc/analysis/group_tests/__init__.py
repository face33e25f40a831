"""Test whether two groups of subjects differ, by permuting the subjects."""
