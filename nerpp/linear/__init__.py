"""Linear models: what the classic stages share."""
