"""The features of Werling et al. (2015), table 2, but for the word embedding."""

from __future__ import annotations

from collections.abc import Sequence

from nerpp.actions.plain import closest_verb
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import as_concept
from nerpp.frontend.coreference import coreferent_tokens
from nerpp.frontend.pieces import shape_of
from nerpp.frontend.trees import preposition_of


def token_features(sentence: Sentence, remembered: Sequence[str]) -> list[list[str]]:
    """Name each token's features. `remembered` is what DICT would give for each."""
    layers = {"word": sentence.lower, "tag": sentence.tags, "entity": sentence.entity_labels}
    padded = {name: ["<", *values, ">"] for name, values in layers.items()}
    in_chain = coreferent_tokens(sentence)
    rows = []
    for token, word in enumerate(sentence.lower):
        features = []
        for name, values in padded.items():
            left, own, right = values[token : token + 3]
            features += [f"{name} {own}", f"left {name} {left}", f"right {name} {right}"]
            features += [f"left {name}s {left} {own}", f"right {name}s {own} {right}"]
        head, dep, children = sentence.heads[token], sentence.deps[token], sentence.children[token]
        frame, likeness = closest_verb(as_concept(sentence.lemmas[token]))
        pronoun = sentence.tags[token].startswith("PRP")
        features += [
            f"length {min(len(word), 12)}",
            f"starts with non {word.startswith('non')}",
            f"parent {sentence.lower[head] if head >= 0 else ''}",
            f"parent tag {sentence.tags[head] if head >= 0 else ''}",
            f"arc in {dep}",
            *(f"arc out {label}" for label in sorted({sentence.deps[child] for child in children})),
            f"arcs out {min(len(children), 6)}",
            f"closeness to PropBank {int(20 * likeness)}",
            f"VERB gives {frame}",
            f"DICT gives {remembered[token]}",
            f"capitals {shape_of(sentence.words[token])}",
            f"under an entity {_under_entity(sentence, token)}",
            f"pronoun {pronoun}",
            f"in a chain {token in in_chain}",
            f"pronoun in a chain {pronoun and token in in_chain}",
        ]
        rows.append(features)
    return rows


def _under_entity(sentence: Sentence, token: int) -> bool:
    """Tell whether a preposition or an apposition ties the token to a word of an entity."""
    head = sentence.heads[token]
    if sentence.deps[token] == "pobj":
        head = sentence.heads[head]
    tied = sentence.deps[token] == "appos" or preposition_of(sentence, token)
    return bool(tied and head >= 0 and sentence.entity_labels[head])
