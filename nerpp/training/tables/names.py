"""Derive the tables of well-known names and of nationalities from WordNet and CLDR."""

from __future__ import annotations

import re
from collections.abc import Iterator

from nerpp.lexicon.names import COMMON_NOUN, KnownNames, name_key
from nerpp.training.tables.wordnet import (
    DERIVED,
    INSTANCE_OF,
    MEMBER_OF,
    PERTAINS_TO,
    Synset,
    WordNet,
)

# For each of AMR's entity types, the first words of the synsets that it covers.
_CLASSES = {
    "country": "country, African country, European country, Asian country, kingdom",
    "state": "American state, Australian state, state, Italian region",
    "province": "Canadian province",
    "county": "county",
    "city": "city, town, national capital, state capital, provincial capital, village, port",
    "city-district": "borough",
    "continent": "continent",
    "world-region": "geographical area, subcontinent",
    "ocean": "ocean",
    "sea": "sea",
    "lake": "lake",
    "river": "river",
    "gulf": "gulf",
    "bay": "bay",
    "strait": "strait, channel",
    "canal": "canal, ship canal",
    "peninsula": "peninsula",
    "mountain": "mountain, mountain peak, range",
    "volcano": "volcano",
    "valley": "valley",
    "canyon": "canyon",
    "island": "island, archipelago",
    "desert": "desert",
    "forest": "forest",
    "park": "park, national park",
    "bridge": "bridge",
    "palace": "palace",
    "moon": "satellite",
    "planet": "planet",
    "star": "star",
    "constellation": "constellation",
    "god": "deity",
    "war": "war",
    "treaty": "treaty",
    "festival": "holiday, feast day, legal holiday",
    "language": "natural language, programming language",
    "university": "university",
    "political-party": "party",
    "religious-group": "religion",
    "criminal-organization": "terrorist organization",
    "government-organization": "agency, government department, legislature",
    "organization": "organization",
    "person": "person",
    "disease": "disease",
    "product": "drug, software",
}
_TYPE_OF_CLASS = {name: kind for kind, names in _CLASSES.items() for name in names.split(", ")}
_HOMELANDS = frozenset({"country", "continent", "state", "province", "city", "island"})
_ORIGINS = _HOMELANDS | {"world-region", "planet", "religious-group", "government-organization"}
_MOST_TYPES = 2
_ABBREVIATION = re.compile(r"[A-Z][A-Z-]+[a-z]{0,3}")  # "MRI", "X-ray"

# As newspapers shorten the states. WordNet has only their postal codes.
_STATES = (
    "Ala Alabama, Ariz Arizona, Ark Arkansas, Calif California, Colo Colorado, Conn Connecticut, "
    "Del Delaware, Fla Florida, Ga Georgia, Ill Illinois, Ind Indiana, Kan Kansas, Ky Kentucky, "
    "Md Maryland, Mass Massachusetts, Mich Michigan, Minn Minnesota, Mo Missouri, Mont Montana, "
    "Neb Nebraska, Nev Nevada, Okla Oklahoma, Ore Oregon, Pa Pennsylvania, Tenn Tennessee, "
    "Va Virginia, Vt Vermont, Wash Washington, Wis Wisconsin, Wyo Wyoming"
)


# Where WordNet has no link, or another name than the AMR banks use.
_AS_IN_AMR = {
    "american": ["country", "America", "United States"],
    "british": ["country", "Britain", "Great Britain", "United Kingdom"],
    "briton": ["country", "Britain", "Great Britain", "United Kingdom"],
    "korean": ["country", "Korea"],
    "palestinian": ["country", "Palestine"],
    "soviet": ["country", "Soviet Union"],
    "islamic": ["religious-group", "Islam"],
    "jewish": ["religious-group", "Judaism", "Jew"],
    "western": ["world-region", "West"],
    "congressional": ["government-organization", "Congress"],
}


def build_names(wordnet: WordNet) -> KnownNames:
    """Gather both tables. CLDR's countries go first, since WordNet's map is of the year 2006."""
    countries = dict(_countries())
    types = {key: ["country"] for key in countries}
    for noun, senses in wordnet.noun_senses.items():
        named_first = sorted(senses, key=lambda sense: not wordnet.linked(sense, INSTANCE_OF))
        found = [kind for sense in named_first if (kind := _type_of_noun(wordnet, noun, sense))]
        kinds = list(dict.fromkeys([*types.get(name_key(noun), ()), *found]))
        if kinds and kinds[0] != "person" and len(name_key(noun)) > 1:
            types[name_key(noun)] = [kind for kind in kinds if kind != "person"][:_MOST_TYPES]
    origins = dict(_AS_IN_AMR)
    ranked = sorted(_origins(wordnet), key=lambda origin: origin[1] != "country")
    for word, kind, names in ranked:
        if name_key(word) not in countries and name_key(word) != name_key(names[0]):
            current = [name for name in names if name_key(name) in countries]
            kind = "country" if kind == "island" and current else kind
            origins.setdefault(name_key(word), [kind, *dict.fromkeys([*current[:1], *names])])
    for entry in _STATES.split(", "):
        short, name = entry.split()
        origins.setdefault(name_key(short), ["state", name])
    return KnownNames(dict(sorted(types.items())), dict(sorted(origins.items())))


def _countries() -> Iterator[tuple[str, str]]:
    from babel import Locale
    from babel.core import get_global

    inhabited = get_global("territory_languages")
    for code, name in Locale("en").territories.items():
        if code in inhabited and code != "ZZ":
            yield name_key(name.partition(" (")[0].replace("&", "and")), name


def _type_of(wordnet: WordNet, synset: Synset) -> str | None:
    classes = (ancestor.words[0] for ancestor in wordnet.ancestors(synset))
    return next((_TYPE_OF_CLASS[name] for name in classes if name in _TYPE_OF_CLASS), None)


def _type_of_noun(wordnet: WordNet, noun: str, sense: Synset) -> str | None:
    spelled = next(word for word in sense.words if word.lower() == noun)
    if not spelled[0].isupper():
        return None
    kind, is_instance = _type_of(wordnet, sense), bool(wordnet.linked(sense, INSTANCE_OF))
    if kind in ("state", "country") and not is_instance:
        return None  # the other "state" of WordNet, which is any condition
    if kind in (None, "person") and not is_instance and _ABBREVIATION.fullmatch(spelled):
        return COMMON_NOUN
    return kind


def _origins(wordnet: WordNet) -> Iterator[tuple[str, str, list[str]]]:
    """Give "Polish" from what the adjective pertains to, and "Pole" from where a native belongs."""
    places: dict[str, tuple[str, list[str]]] = {}
    for source, word, target, name in wordnet.word_links(PERTAINS_TO):
        if source.part_of_speech == "a" and name[0].isupper():
            kind = _type_of(wordnet, target)
            if kind in _ORIGINS and (word[0].isupper() or kind == "government-organization"):
                places[word] = kind, [name, *target.words]
                yield word, kind, [name, *target.words]
    for synset in wordnet.synsets.values():
        if synset.words[0][0].isupper() and _type_of(wordnet, synset) == "person":
            for home in wordnet.linked(synset, MEMBER_OF):
                if (kind := _type_of(wordnet, home)) in _HOMELANDS:
                    yield from ((word, kind, home.words) for word in synset.words[:2])
    for source, word, target, name in wordnet.word_links(DERIVED):
        is_native = word[0].isupper() and not wordnet.linked(source, INSTANCE_OF)
        if is_native and _type_of(wordnet, source) == "person":
            if (kind := _type_of(wordnet, target)) in _HOMELANDS and name[0].isupper():
                yield word, kind, [name, *target.words]
            elif name in places and places[name][0] in _HOMELANDS:
                yield word, *places[name]
