"""Builders of the bundled tables of facts."""
