"""The searches for the two NP-hard problems: sets of limited size, and average degree."""
