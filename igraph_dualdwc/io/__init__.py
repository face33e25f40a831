"""Read files into layers: ``source`` gives text, ``formats`` make ``tables`` of it, and ``meaning``
decides what those say."""
