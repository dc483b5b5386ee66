"""The default concept stage, which turns a sentence into graph fragments; see `contextual`."""
