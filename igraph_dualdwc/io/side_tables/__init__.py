"""Side tables: the tables that give a value for each vertex or for each subject.

`reading` turns a file or an object into a `table.SideTable`, and `matching` puts its rows in the
order of the vertices or subjects. Every argument and flag that takes such a table goes through
`matching.match_rows`. `vertex_tables` and `permutations` read the particular kinds.
"""
