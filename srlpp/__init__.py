"""Relation back ends: they join a sentence's fragments into one graph."""
