FUNCTIONS = {
    "read_layers": "paths, *, columns=None, header=None, encoding=None, format=None, "
    "names=None, nodes=None, only=None, weights=False, combine=None, mutual=False, "
    "max_bytes=None, max_line_length=10000000, max_vertices=10000000, progress=False",
}
PROPERTIES = set()
