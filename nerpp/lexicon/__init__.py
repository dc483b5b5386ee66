"""Facts about English words and AMR concepts: frames, derivations and word lists."""
