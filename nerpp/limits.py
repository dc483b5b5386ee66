"""The stated limits. Beyond them one record is refused and the run goes on."""

LINE_BYTES = 1_000_000
SENTENCE_TOKENS = 1_000
SENTENCE_CHARACTERS = 20_000
GRAPH_NODES = 2_000
GRAPH_DEPTH = 200
JOINED_FRAGMENTS = 150  # that a relation stage sees at once; more are joined in runs
RECORD_CHARACTERS = 2_000_000
JSON_VALUE_CHARACTERS = 100_000_000  # a table that is one JSON object must be held whole
REQUEST_BYTES = 1_000_000  # beyond these two, the service refuses the whole request
REQUEST_TEXTS = 256
