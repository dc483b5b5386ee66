"""Fine-tuning the encoder with torch (extra `neural`). Parsing never imports this package."""
