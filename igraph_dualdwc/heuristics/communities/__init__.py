"""A partition into communities. It proposes groups and proves nothing about them.

``partition`` says what is optimised, ``scale`` chooses the resolution by the layers' ``agreement``,
and ``leiden`` calls igraph's optimiser.
"""
