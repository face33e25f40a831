"""Infer how a table is laid out: what it holds, where its header is, and what each column is.

Every guess about that is made here. The other modules call only `inference.infer_layout`.
"""
