"""Tables as users keep them: CSV, TSV, JSON, Parquet and xlsx, streamed as rows of text."""
