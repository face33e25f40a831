"""Shrink a multiplex to its maximal (k, d)-feasible sets.

``feasible`` has the loop, which peels with ``cores`` and splits G in one of two ways,
``gomory_hu`` or ``local_flow``. Only ``chooser``, which chooses, knows both.

A *need* is k or d as the steps of weight that a vertex must have in a layer: a row for each layer,
and a column for each vertex. A *label* numbers disjoint sets, and is -1 for a vertex in none.
"""
