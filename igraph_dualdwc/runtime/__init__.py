"""Progress, interrupts, workers and compiling. Nothing here knows of graphs."""
