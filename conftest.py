"""Keeps pytest's doctest run from importing the modules that need the extra `neural`."""

from importlib.util import find_spec

collect_ignore = [] if find_spec("torch") else ["nerpp/training/neural", "srlpp/neural/head.py"]
