"""How results are pickled, so that what one release saved opens in every later one.

A read-only result is saved as the public name of its class and a dict of plain values with a
``format`` number. A list, such as a table, is saved as its public name, attributes and items. No
path to an inner module goes into the file, so those modules are free to move.
"""

from __future__ import annotations

import importlib
from typing import Any, SupportsIndex, TypeVar

FORMAT = 5

_PACKAGE = __name__.partition(".")[0]

Class = TypeVar("Class", bound=type)


def new_result(class_name: str) -> Any:
    """Create an empty instance of a public class, for pickle to fill in."""
    cls = getattr(importlib.import_module(_PACKAGE), class_name)
    return cls.__new__(cls)


# Pickles refer to this function as ``igraph_dualdwc._new_result``, so that name must never change.
new_result.__module__, new_result.__qualname__ = _PACKAGE, "_new_result"


def public(cls: Class) -> Class:
    """Make the instances of a class pickle under its public name, ``igraph_dualdwc.<name>``."""

    def reduce(self: Any, protocol: SupportsIndex) -> Any:
        # The parts are a constructor, its arguments, the state, and the items of a list.
        parts = object.__reduce_ex__(self, max(int(protocol), 2))
        if type(self) is not cls:  # a user's subclass keeps its own name
            return parts
        return (new_result, (cls.__name__,), *parts[2:])

    setattr(cls, "__reduce_ex__", reduce)  # noqa: B010 (mypy refuses to assign to a method)
    return cls


class ReadOnly:
    """A result that cannot be changed, and that pickles through ``_save`` and ``_restore``."""

    def _set(self, **values: Any) -> None:
        """Set attributes, which ordinary assignment cannot do."""
        self.__dict__.update(values)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a {type(self).__name__} is read-only")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"a {type(self).__name__} is read-only")

    def _save(self) -> dict[str, Any]:
        """Return the state to pickle, which may hold only plain values, graphs and results."""
        raise NotImplementedError

    def _restore(self, state: dict[str, Any]) -> None:
        """Set the attributes from a state that was saved in this format or any earlier one."""
        raise NotImplementedError

    def __getstate__(self) -> dict[str, Any]:
        return {"format": FORMAT, **self._save()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] > FORMAT:
            raise ValueError(
                f"this {type(self).__name__} was saved in format {state['format']} by a later "
                f"igraph-dualdwc; upgrade to open it (this release reads up to format {FORMAT})"
            )
        self._restore(state)
