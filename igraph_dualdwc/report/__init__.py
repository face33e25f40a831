"""File exports and plots of plain data. Nothing here knows the solver or the result classes."""
