"""Training a model from banks."""
