"""Aligners, alignment scoring and reliability analysis."""
