"""Run the ``dualdwc`` command as ``python -m igraph_dualdwc``."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
