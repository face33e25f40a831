"""How edge weights become widths and shades, and how they are printed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from matplotlib.colors import Normalize

# If the largest weight is this many times the median, a linear scale would hide most edges.
_RATIO_FOR_LOG_SCALE = 20


def weight_norm(layers: Sequence[NDArray[Any]]) -> Normalize | None:
    """Return one map from the positive weights of all `layers` to [0, 1], or None if empty."""
    from matplotlib.colors import LogNorm, Normalize

    if not any(len(weights) for weights in layers):
        return None
    weights = np.concatenate(layers)
    if weights.max() > _RATIO_FOR_LOG_SCALE * np.median(weights):
        return LogNorm(weights.min(), weights.max())
    return Normalize(0, weights.max())


def weight_text(weight: float) -> str:
    """Return a weight with about four significant digits."""
    return f"{weight:,.0f}" if 1000 <= weight < 1e9 else f"{weight:.4g}"
