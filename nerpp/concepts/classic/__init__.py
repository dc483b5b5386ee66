"""The concept stages of the four papers."""
