"""Find vertices or subjects among the labels of a table's rows."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any

from .align import Network, check_unique
from .spelling import normalized

# A column of whole numbers that has a gap is often saved with decimals, as 7.0.
_WHOLE_WITH_DECIMALS = re.compile(r"(-?\d+)\.0+")


@dataclass(frozen=True)
class Items:
    """The vertices or the subjects that a table describes, in their order."""

    #: What messages call them, in the plural.
    noun: str
    #: Their names. If they have none, their ids or placeholders for messages.
    names: Sequence[Hashable]
    are_named: bool = True
    #: The advice to give if they have none.
    how_to_name: str = 'give them the attribute "name"'
    #: For each item, all the labels that may stand for it, most specific first.
    aliases: Sequence[Sequence[Hashable]] | None = None
    #: Whether the caller knows their order. That of an edge list's vertices is an accident.
    have_known_order: bool = True

    @classmethod
    def vertices_of(cls, network: Network) -> Items:
        """Return the vertices of G, named as in the first graph with names, unless those repeat."""
        for adapter in network.adapters:
            if adapter.names is not None:
                try:
                    check_unique(adapter)
                except (TypeError, ValueError):
                    return cls("vertices", range(network.n), are_named=False)
                return cls("vertices", adapter.names)
        return cls("vertices", network.names_of(range(network.n)), are_named=False)

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def _labels(self) -> Sequence[Hashable]:
        """Every label that stands for some item."""
        return self.names if self.aliases is None else [a for each in self.aliases for a in each]

    @cached_property
    def _label_by_key(self) -> dict[Hashable, Hashable]:
        return _by_key(self._labels)

    def rows_in(self, labels: Sequence[Any]) -> list[int]:
        """Return the first position of each item in ``labels``, or -1 if it is absent.

        A label stands for an equal name, and otherwise for the name with the same `name_key`,
        unless that key is shared by two names or by two labels.
        """
        try:
            row_of = dict(zip(reversed(labels), reversed(range(len(labels)))))
        except TypeError:  # values that cannot be hashed, such as lists, name nothing
            return [-1] * len(self)
        rows = [row_of.get(label, -1) for label in self._labels]
        if -1 in rows:
            for key, label in _by_key(row_of).items():
                if key in self._label_by_key:
                    row_of.setdefault(self._label_by_key[key], row_of[label])
            rows = [row_of.get(label, -1) for label in self._labels]
        if self.aliases is None:
            return rows
        return [next((row_of[a] for a in each if a in row_of), -1) for each in self.aliases]


def name_key(name: Hashable) -> Hashable:
    """Return the form in which names are compared: 7, 7.0 and "7" are one name, but "007" is not.

    It ignores how accents are stored, and which kind of slash a path has.
    """
    if isinstance(name, str):
        if name.isascii() and name.isalnum():  # a shortcut for most names
            return name
        whole = _WHOLE_WITH_DECIMALS.fullmatch(name)
        return whole[1] if whole else normalized(name).replace("\\", "/")
    return str(int(name)) if is_whole_number(name) else name  # type: ignore[call-overload]


def is_whole_number(value: Any) -> bool:
    return isinstance(value, int | float | Real) and not isinstance(value, bool) and value % 1 == 0


def _by_key(names: Iterable[Hashable]) -> dict[Hashable, Hashable]:
    """Return the name with each `name_key`, without the keys that different names share."""
    name_of: dict[Hashable, Hashable] = {}
    shared = set()
    for name in names:
        key = name_key(name)
        if name_of.setdefault(key, name) is not name and name_of[key] != name:
            shared.add(key)
    return {key: name for key, name in name_of.items() if key not in shared}
