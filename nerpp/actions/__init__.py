"""The nine actions, each a way to get a subgraph from words."""
