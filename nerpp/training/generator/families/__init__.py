"""The constructions, one module a family.

Each module lists its constructions with their weights: under `STATEMENTS` if they can also stand
inside another sentence, and under `SENTENCES` if they only stand alone.
"""
