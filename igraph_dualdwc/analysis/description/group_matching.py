"""Say which known group each found set matches best."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import Any

import igraph as ig
import numpy as np

from ...io.side_tables.known_groups import Groups, read_groups
from ...network.adapters import adapt
from ...network.align import Network
from ...network.lookup import Items
from ...results.communities import Communities, search_of
from ...results.dual_subgraph import DualSubgraph, network_of
from ...results.frontier import Frontier
from ...results.subgraphs import Subgraphs, noun_of
from ...results.table import Table, table_from_rows
from ...runtime.listing import listed
from ...runtime.user_warnings import warn
from ...runtime.validation import is_integer

_COLUMNS = "size", "group", "group_size", "shared", "overlap", "qvalue"
_NO_MATCH = None, None, 0, 0.0, 1.0


def match_groups(found: Any, known: Any) -> Table:
    """Find the known group, such as a protein complex, that each found set matches best.

    Parameters
    ----------
    found : result
        Any result that holds one set or several: :class:`Communities`, :class:`Subgraphs`, a
        :class:`DualSubgraph`, a :class:`Frontier`, the dict of :func:`community_cores`, or an
        igraph cover or clustering of G.
    known : mapping, list of sets, igraph clustering, pandas.DataFrame, str or path-like
        The known groups, which may overlap. A mapping gives the members under each group's name.
        Members are names, or ids if none is a name. Those that G lacks are left out.

        A file is GMT if its name says so. Otherwise it has one group on each line, or it is a
        table with a row for each member and its group, as a DataFrame is. If several columns could
        hold the groups, call the right one ``group``. Groups without names are numbered from 0.

    Returns
    -------
    Table
        A row for each found set: its number, under a key such as ``community``; its ``size``; and
        the ``group`` with the highest ``overlap``, with its ``group_size`` in G, the number of
        ``shared`` vertices, and the ``qvalue``. If no group shares a vertex, then ``group`` and
        ``group_size`` are None, ``overlap`` is 0 and ``qvalue`` is 1.

    Raises
    ------
    TypeError
        If `found` or `known` has none of these forms.
    ValueError
        If there are no known groups, or it is not clear which columns of a table hold them.

    Warns
    -----
    DualDWCWarning
        If G lacks most of the members.

    See Also
    --------
    community_significance : Test each community against chance.

    Notes
    -----
    The overlap is shared² / (size * group_size), and 0.25 or more is customarily called a match.
    The q-value is the hypergeometric probability of sharing that many of G's vertices or more,
    corrected by Benjamini and Hochberg's method over all pairs of a set and a group that has a
    member in G.

    Examples
    --------
    >>> import igraph as ig, igraph_dualdwc as dwc
    >>> G = ig.Graph.Formula("a:b:c:d - a:b:c:d, e-f-g-e, h, i, j, k")
    >>> dwc.match_groups(dwc.dual_dwc_communities(G, G), {"red": ["a", "b", "c"], "blue": ["k"]})
    community  size  group  group_size  shared  overlap  qvalue
            0     4  red             3       3    0.750   0.097
            1     3  -               -       0    0.000   1.000
    """
    noun, sets, network = _found_sets(found)
    rows = []
    if network is not None:
        groups = _groups_in(network, known)
        matches = _best_matches(list(sets.values()), groups, network.n)
        rows = [
            (key, len(members), *matches.get(index, _NO_MATCH))
            for index, (key, members) in enumerate(sets.items())
        ]
    return table_from_rows((noun, *_COLUMNS), rows)


def _found_sets(found: Any) -> tuple[str, Mapping[Any, Collection[int]], Network | None]:
    """Return what a set is called, the sets by their numbers, and the graphs if they are known."""
    if isinstance(found, Communities):
        return "community", dict(enumerate(found)), search_of(found)[0]
    if isinstance(found, ig.VertexCover | ig.VertexClustering):
        return "set", dict(enumerate(found)), Network([adapt(found.graph, "G")], quiet=True)
    if isinstance(found, DualSubgraph):
        return "optimum", {0: found} if found else {}, network_of(found)
    if isinstance(found, Frontier):
        noun, results = "k", {k: found[k] for k in found}
    elif isinstance(found, Mapping):
        noun, results = "community", dict(found)
    else:
        noun = noun_of(found) if isinstance(found, Subgraphs) else "set"
        results = dict(enumerate(found if isinstance(found, list | tuple) else [found]))
    for result in results.values():
        if not isinstance(result, DualSubgraph):
            raise TypeError(
                "found must be a result that holds sets, such as that of dual_dwc_communities; "
                f"it has a {type(result).__name__} in place of one"
            )
    networks = list(dict.fromkeys(map(network_of, results.values())))
    if any(
        (other.n, other.first.keys) != (networks[0].n, networks[0].first.keys) for other in networks
    ):
        raise ValueError("found has results on different vertices; match each of them separately")
    return noun, results, networks[0] if networks else None


def _groups_in(network: Network, known: Any) -> Groups:
    """Return the known groups that have members in G, with the ids of those members."""
    vertices = Items.vertices_of(network)
    if isinstance(known, ig.VertexCover | ig.VertexClustering):
        known = _named_clusters(known, vertices)
    groups = read_groups(known, vertices)
    members = list(dict.fromkeys(member for _, each in groups for member in each))
    if not members:
        raise ValueError("known has no group with a member")
    ids = Items("members", members).rows_in(vertices.names)
    if max(ids) < 0 and all(is_integer(member) and 0 <= member < network.n for member in members):
        ids = list(members)
    id_of = {member: vertex for member, vertex in zip(members, ids) if vertex >= 0}
    if 2 * len(id_of) < len(members):
        absent = [member for member in members if member not in id_of]
        warn(
            f"G lacks {len(absent):,} of the {len(members):,} members of the known groups, so they "
            f"were left out: {listed(absent, 3)}. Its vertices are {listed(vertices.names, 3)}"
        )
    in_g = [(name, sorted({id_of[m] for m in each if m in id_of})) for name, each in groups]
    return [(name, each) for name, each in in_g if each]


def _named_clusters(clusters: ig.VertexCover, vertices: Items) -> list[list[Hashable]]:
    """Return the names in each cluster, taking G's own if either graph has none."""
    names = vertices.names
    if vertices.are_named and "name" in clusters.graph.vertex_attributes():
        names = clusters.graph.vs["name"]
    elif clusters.n != len(vertices):
        raise ValueError(
            f"the known clustering has {clusters.n:,} vertices and G has {len(vertices):,}; give "
            "both graphs names, or the same vertices in the same order"
        )
    return [[names[vertex] for vertex in cluster] for cluster in clusters]


def _best_matches(
    sets: Sequence[Collection[int]], groups: Groups, n: int
) -> dict[int, tuple[Any, ...]]:
    """Return the last five `_COLUMNS` for each set that shares a vertex with a group, by index."""
    from scipy import stats

    in_set, in_group = _incidence(sets, n), _incidence([members for _, members in groups], n)
    pairs = (in_set @ in_group.T).tocoo()
    shared, size, group_size = pairs.data, in_set.sum(1)[pairs.row], in_group.sum(1)[pairs.col]
    overlap = shared**2 / (size * group_size)
    pvalues = np.clip(stats.hypergeom.sf(shared - 1, n, group_size, size), 0, 1)
    # The pairs that share nothing have p = 1, so they only add to the number of tests.
    test_count_ratio = len(sets) * len(groups) / max(len(pvalues), 1)
    qvalues = np.minimum(stats.false_discovery_control(pvalues) * test_count_ratio, 1)

    matches: dict[int, tuple[Any, ...]] = {}
    for pair in np.lexsort((pairs.col, pvalues, -overlap)):
        figures = (column[pair].item() for column in (group_size, shared, overlap, qvalues))
        matches.setdefault(int(pairs.row[pair]), (groups[pairs.col[pair]][0], *figures))
    return matches


def _incidence(sets: Sequence[Collection[int]], n: int) -> Any:
    """Return the matrix that has a row for each set, with a 1 for each of its vertices."""
    from scipy import sparse

    indices = np.array([vertex for members in sets for vertex in members], np.int64)
    indptr = np.cumsum([0, *map(len, sets)], dtype=np.int64)
    return sparse.csr_array((np.ones_like(indices), indices, indptr), shape=(len(sets), n))
