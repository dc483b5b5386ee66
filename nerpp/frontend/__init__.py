"""From text to an analysed sentence: tokens, tags, lemmas, a tree, entities, vectors."""
