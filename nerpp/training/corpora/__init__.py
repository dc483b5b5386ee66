"""The public corpora: their splits, their readers and their download."""
