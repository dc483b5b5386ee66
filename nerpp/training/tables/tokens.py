"""Write down spaCy's English tokenisation rules, so that parsing need not import spaCy."""

from __future__ import annotations

from typing import Any


def build_token_rules() -> dict[str, Any]:
    """Give the patterns of the affixes and of URLs, and the words of each exception."""
    from spacy.lang.en import English
    from spacy.lang.tokenizer_exceptions import URL_PATTERN
    from spacy.symbols import ORTH

    rules = English.Defaults
    exceptions = sorted(rules.tokenizer_exceptions.items())
    return {
        "prefixes": list(filter(None, rules.prefixes or ())),
        "suffixes": list(filter(None, rules.suffixes or ())),
        "infixes": list(filter(None, rules.infixes or ())),
        "url": URL_PATTERN,
        "exceptions": {chunk: [word[ORTH] for word in words] for chunk, words in exceptions},
    }
