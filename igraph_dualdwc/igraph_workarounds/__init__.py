"""Everything that touches igraph's internals, or changes the whole process because of igraph.

Each module gives its reason and the versions of igraph that need it. For each,
``tests/igraph_workarounds/`` has a test that fails once the newest igraph no longer needs it.
"""
