"""Rebuild the bundled model and its tables: `python -m nerpp.training.recipe WORK`."""
