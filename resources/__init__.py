"""The bundled model and word tables. Data only."""
