"""Read files into the layers of a network.

A file passes through four subpackages. ``source`` opens and decodes it. ``formats`` parses its
syntax into the structures that ``tables`` defines. ``meaning`` decides what their rows and columns
stand for. ``reader`` runs these stages, and ``advice`` completes the message of a refusal.
"""
