"""The tables, matrices and grids that every format is parsed into, and tests on their cells."""
