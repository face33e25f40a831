"""Solve random draws of one network, to test a result against chance or against noise."""
