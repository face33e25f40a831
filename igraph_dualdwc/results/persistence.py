"""How results are pickled, so that what one release saved opens in every later one.

A result is saved as its public name and a dict of plain values with a ``format`` number. No
private class or module name goes into the file, so the inside of the package is free to move.
"""

from __future__ import annotations

from typing import Any, TypeVar

FORMAT = 3

Class = TypeVar("Class", bound=type)


def public(cls: Class) -> Class:
    """Have a class pickle, and print, as ``igraph_dualdwc.<name>``."""
    cls.__module__ = "igraph_dualdwc"
    return cls


class ReadOnly:
    """A result that cannot be changed, and that pickles through ``_save`` and ``_restore``."""

    def _set(self, **values: Any) -> None:
        self.__dict__.update(values)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a {type(self).__name__} is read-only")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"a {type(self).__name__} is read-only")

    def _save(self) -> dict[str, Any]:
        raise NotImplementedError

    def _restore(self, state: dict[str, Any]) -> None:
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
