"""The file names of the Brain Imaging Data Structure (BIDS), such as ``sub-01_ses-pre_dwi.tsv``."""

from __future__ import annotations

import re
from collections.abc import Collection

_LABELS = re.compile(r"(?<![A-Za-z0-9])(sub-[A-Za-z0-9]+)(?:_ses-[A-Za-z0-9]+)?")
# A sidecar that several files share has entities, such as task-rest_, and no file of its own.
_METADATA = re.compile(
    r"dataset_description\.json|participants\.(?:tsv|json)|CHANGES|[a-z]+-[A-Za-z0-9]+_.*\.json"
    r"|sub-.*_(?:scans|sessions)\.tsv"
)


def labels_in(name: str) -> list[str]:
    """Return the labels of the session and of the participant, as far as a name has them.

    >>> from igraph_dualdwc.io.source.bids import labels_in
    >>> labels_in("sub-01_ses-pre_relmat"), labels_in("s1")
    (['sub-01_ses-pre', 'sub-01'], [])
    """
    match = _LABELS.search(name)
    return list(dict.fromkeys([match[0], match[1]])) if match else []


def is_metadata(name: str, names_beside_it: Collection[str]) -> bool:
    """Return whether a file only describes the study, or is the JSON sidecar of another file."""
    if _METADATA.fullmatch(name) and any(map(labels_in, names_beside_it)):
        return True
    stem = name.removesuffix("json")
    return name.endswith(".json") and any(n != name and n.startswith(stem) for n in names_beside_it)
