"""`nerpp serve`: the parser, the concept stage and the aligner over HTTP."""
