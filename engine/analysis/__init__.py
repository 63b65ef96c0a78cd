"""Finite element analysis."""
