"""Tables, statistics, pictures and files. They take plain data, and know no solver."""
