"""What the AMR guidelines and English say about words whose spelling hides their concept."""

from __future__ import annotations

_EVOKED_BY = {
    "-": "not, n't, no, never, non, without, nor, neither, none, nothing, nobody, nowhere, "
    "cannot, nt, unless, no longer, no one, nope, w/o, idk, dunno, dont, didnt, doesnt, isnt, "
    "wasnt, cant, wont, aint",
    "have-polarity-91": "not, n't",
    "+": "please",
    "ever": "never",
    "amr-unknown": "what, who, whom, whose, which, where, when, why, how, ?, how many, how much",
    "amr-choice": "or",
    "truth-value": "whether, if",
    "contrast-01": "but, however, whereas, yet, while, on the other hand, on the contrary, ,",
    "correlate-91": "the",
    "have-concession-91": "but, although, though, yet, however, despite, nevertheless, still, "
    "anyway, even so, nonetheless, all the same, just the same, in spite of, even though",
    "have-condition-91": "if, unless, otherwise, then",
    "cause-01": "because, since, so, for, therefore, thus, why, as, hence, due to, because of, "
    "consequently, thereby, so that, as a result, thanks to, on account of, owing to",
    "infer-01": "therefore, thus, so, then, must, hence",
    "possible-01": "can, could, may, might, ca, cannot, perhaps, maybe, able",
    "capable-01": "able, can, ability, unable",
    "permit-01": "may, can, let",
    "obligate-01": "must, have to, has to, had to, got to, having to, shall, need",
    "recommend-01": "should, ought, shall, supposed",
    "resemble-01": "like, similar, as, as if, as though, alike, unlike",
    "exemplify-01": "for example, for instance, e.g., example, such as",
    "instead-of-91": "instead, rather than, instead of, in place of",
    "include-91": "of, among, including, out of, one of",
    "rate-entity-91": "per, every, each, daily, annual, annually, weekly, monthly, /",
    "request-confirmation-91": "?",
    "be-located-at-91": "in, at, on, from, where",
    "be-from-91": "from",
    "relative-position": "from",
    "multi-sentence": "., ;, :, !, ?",
    "and": "&, ,, ;, as well as, also, plus, /, nor",
    "or": "nor, /",
    "slash": "/",
    "person": "people, who, those, whoever, everyone, everybody",
    "thing": "what, whatever",
    "location": "where, wherever",
    "place": "where",
    "time": "when",
    "this": "these",
    "that": "those",
    "after": "later, afterwards, afterward",
    "before": "ago, earlier, prior to",
    "now": "ago",
    "more-than": "over, above",
    "less-than": "under, below, fewer than",
    "good-02": "well, better, best",
    "bad-07": "worse, worst",
    "bear-02": "born, birth",
    "die-01": "dead, death",
    "okay-04": "ok",
    "equal": "as",
    "so": "how, what, such",
    "oppose-01": "anti, against",
    "favor-01": "pro",
    "say-01": "according to",
    "have-purpose-91": "in order to",
    "sum-of": "plus, and",
    "equal-01": "make, makes",
    "percentage-entity": "%, percent",
    "1": "a, an, once, single",
    "2": "twice, both, double",
    "-1": "last, latest, final",
}


def _index() -> dict[str, list[str]]:
    index: dict[str, list[str]] = {}
    for concept, phrases in _EVOKED_BY.items():
        for phrase in phrases.split(", "):
            index.setdefault(phrase, []).append(concept)
    return index


CONCEPTS_OF_PHRASE = _index()

WEAK_CUES = frozenset(
    ", . ; : ! ? / a an the of in at on as for from also then still make makes".split()
)
"""Words that usually evoke nothing, and are the last resort of the concepts above."""

NEGATED_CONCEPTS = {
    phrase: frozenset(concepts.split())
    for phrases, concepts in (
        ("never", "ever"),
        ("nothing", "anything something thing"),
        ("nobody, no one", "anybody anyone somebody someone person"),
        ("nowhere", "anywhere somewhere location"),
        ("none", "any"),
        ("neither", "either"),
        ("no longer, no more", "anymore any-more longer"),
        ("unless", "have-condition-91"),
    )
    for phrase in phrases.split(", ")
}
"""What a negative word gives beside its `-`."""

ELLIPTICAL_POSSESSIVES = frozenset({"mine", "yours", "hers", "ours", "theirs"})
ROLE_FRAMES = frozenset({"have-org-role-91", "have-rel-role-91"})
DEGREE_FRAMES = frozenset({"have-degree-91", "have-quant-91"})
GENERIC = frozenset({"person", "thing", "government-organization", "company", "organization"})
