"""The shared vocabulary: graphs, fragments, alignments and banks."""
