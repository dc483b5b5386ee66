"""Prepositions and conjunctions of several words."""

from __future__ import annotations

COMPLEX_PREPOSITIONS = (
    "according to, ahead of, all over, along with, apart from, as far as, as if, as long as, "
    "as soon as, as though, as well as, aside from, because of, due to, even if, even though, "
    "except for, in addition to, in case of, in front of, in order to, in place of, in spite of, "
    "instead of, next to, on account of, on behalf of, on top of, other than, out of, prior to, "
    "rather than, regardless of, so that, such as, thanks to, up to"
).split(", ")
