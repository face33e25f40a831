"""Decide what a parsed table or matrix stands for: its vertices, layers, edges and weights.

Every format passes through here, so each rule about names or weights is written once.
``interpretation`` is the entry point for one file, and ``merging`` joins the files.
"""
