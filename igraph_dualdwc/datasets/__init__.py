"""Dual networks to try the package on."""

from .blocks import block_model
from .brain import connectome

__all__ = ["block_model", "connectome"]
