"""A partition into small, dense communities. It proposes groups and proves nothing about them.

``partition`` says what is optimised, and ``leiden`` calls igraph's optimiser.
"""
