"""Concept stages: they turn a sentence into graph fragments."""
