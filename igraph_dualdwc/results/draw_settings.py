"""The settings of a random procedure that a paper must state for others to repeat it."""

from __future__ import annotations

from typing import Any, NamedTuple


class DrawSettings(NamedTuple):
    """How the draws of a result were made. ``_asdict()`` gives the columns for its table.

    A result that was pickled in format 3 or earlier knows only its number of draws, and has None
    in the other fields.
    """

    #: The edge connectivity, in the caller's units.
    k: float | None
    #: The name of the random model, such as ``"relabel"``.
    null: str | None
    #: The number of draws that were made.
    n_resamples: int
    #: The integer that repeats the draws, or None if they are not random.
    seed: int | None

    @classmethod
    def restored(cls, state: dict[str, Any], n_resamples: int) -> DrawSettings:
        """Return the settings in the pickled state of a result with ``n_resamples`` draws."""
        if "settings" in state:
            return cls(**state["settings"])
        return cls(k=None, null=None, n_resamples=n_resamples, seed=None)
