"""Read multilayer networks from files. ``formats`` lists what is read and what is refused."""
