"""Support for running a call: argument checks, warnings, progress, signals, workers and numba."""
