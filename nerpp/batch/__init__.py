"""Long runs: input as items, the work on each, and its spread over processes and machines."""
