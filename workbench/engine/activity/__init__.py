"""Liquids by activity coefficients: the Wilson equation, its parameters, and low-pressure equilibrium.

Compositions have their components along the last axis, and every other axis is a batch of states.
"""
