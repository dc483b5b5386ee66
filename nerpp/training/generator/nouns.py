"""Noun phrases: common nouns, names, pronouns, agents, relatives and office holders."""

from __future__ import annotations

from typing import NamedTuple

from nerpp.training.generator.draw import Draw
from nerpp.training.generator.inflection import plural_of, with_article
from nerpp.training.generator.nodes import Node, named
from nerpp.training.generator.vocabulary import word_of

FIRST_NAMES = {
    "he": """James Omar Peter Luis David Kenji Tom Ahmed Paul Ivan Marco Henry Raj George Daniel
        Felix Samuel Victor Hugo Carlos Simon Kwame Oscar Martin Jack Andrew Pablo Lars""",
    "she": """Mary Aisha Anna Sofia Emma Yuki Laura Priya Helen Olga Clara Nina Grace Fatima Alice
        Julia Rosa Ingrid Sarah Elena Lucy Amara Hannah Irene Kate Maria Mei Nora""",
}
_SURNAMES = """Smith Okafor Tanaka Garcia Novak Patel Larsen Murphy Rossi Chen Dubois Kowalski
    Haddad Silva Brennan Weber Ivanova Kim Mensah Lindqvist Abbott Moreau"""
PLACES = {
    "city": """Paris Lagos Tokyo Lima Boston Cairo Madrid Oslo Sydney Toronto Mumbai Berlin Dublin
        Nairobi Chicago Vienna Seoul Lisbon New_York Buenos_Aires Cape_Town Prague""",
    "country": """France Kenya Japan Brazil Canada Egypt Spain Norway India Mexico Italy Ghana Chile
        Greece Vietnam Sweden Turkey New_Zealand South_Africa Portugal""",
}
KIN = {
    "he": "brother father son uncle nephew husband grandfather friend colleague",
    "she": "sister mother daughter aunt niece wife grandmother friend colleague",
}
GENDERED = {"he": "man boy gentleman monk king prince", "she": "woman girl lady nun widow waitress"}
_OFFICES = "mayor president senator minister governor captain secretary chairman ambassador"
_AGENTS = """teacher:teach-01 singer:sing-01 writer:write-01 driver:drive-01 dancer:dance-01
    painter:paint-02 hunter:hunt-01 investor:invest-01 visitor:visit-01 swimmer:swim-01
    worker:work-01 researcher:research-01 editor:edit-01 translator:translate-01 voter:vote-01
    inspector:inspect-01 designer:design-01 traveler:travel-01 reporter:report-01 owner:own-01
    student:study-01 climber:climb-01 inventor:invent-01 collector:collect-01 runner:run-02
    photographer:photograph-01 organizer:organize-01 shopper:shop-01 reader:read-01"""
NUMBERS = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]
NUMBERS += ["eleven", "twelve"]


class Forms(NamedTuple):
    """A pronoun's other forms."""

    object: str
    possessive: str
    reflexive: str


PRONOUNS = {
    "i": Forms("me", "my", "myself"),
    "you": Forms("you", "your", "yourself"),
    "we": Forms("us", "our", "ourselves"),
    "he": Forms("him", "his", "himself"),
    "she": Forms("her", "her", "herself"),
    "it": Forms("it", "its", "itself"),
    "they": Forms("them", "their", "themselves"),
}


class Noun(NamedTuple):
    """A noun phrase. `pronoun` is the one that can stand for it, which also fixes agreement."""

    text: str
    node: Node
    pronoun: str = "it"

    @property
    def as_object(self) -> str:
        """The text, with a pronoun in the object's case."""
        return PRONOUNS[self.pronoun].object if self.text.lower() == self.pronoun else self.text

    @property
    def as_owner(self) -> str:
        """The possessive form."""
        if self.text.lower() == self.pronoun:
            return PRONOUNS[self.pronoun].possessive
        return self.text + ("'" if self.pronoun == "they" and self.text.endswith("s") else "'s")

    def after(self, words: str) -> Noun:
        """Put words in front."""
        return self._replace(text=f"{words} {self.text}")

    def again(self) -> Noun:
        """Mention the same node by a pronoun."""
        return self._replace(text="I" if self.pronoun == "i" else self.pronoun)


def pronoun(draw: Draw, words: str = "i you we") -> Noun:
    """A pronoun without an antecedent."""
    word = draw.word(words)
    return Noun(word, Node(word), word).again()


def describe(node: Node, adjective: str) -> str:
    """Attach an adjective's concept to a node, and give its word."""
    if word_of(adjective) == adjective:
        node.add("mod", Node(adjective))
    else:
        Node(adjective, ARG1=node)
    return word_of(adjective)


def bare(draw: Draw, noun_class: str, *, plural: bool = False, adjectives: float = 0.2) -> Noun:
    """A noun without a determiner, which has an adjective with the given probability."""
    if noun_class == "person" and draw.chance(0.25):
        word, frame = draw.word(_AGENTS).split(":")
        node = Node("person")
        Node(frame, ARG0=node)
    else:
        word = draw.noun(noun_class)
        node = Node(word)
    stands_for = "it"
    if noun_class == "person":
        genders = [gender for gender, words in GENDERED.items() if word in words.split()]
        stands_for = draw.pick(*(genders or GENDERED))
    noun = Noun(plural_of(word), node, "they") if plural else Noun(word, node, stands_for)
    return (
        noun.after(describe(node, draw.adjective(noun_class))) if draw.chance(adjectives) else noun
    )


def definite(draw: Draw, noun_class: str, *, adjectives: float = 0.2) -> Noun:
    """Such as "the old clock", "the lawyers"."""
    return bare(draw, noun_class, plural=draw.chance(0.25), adjectives=adjectives).after("the")


def spelled(draw: Draw, number: int) -> str:
    """A number in digits or, if it is small, perhaps as a word."""
    return NUMBERS[number] if number < len(NUMBERS) and draw.chance(0.7) else str(number)


def counted(draw: Draw, noun_class: str) -> Noun:
    """Such as "three lamps"."""
    number = draw.rng.randint(2, draw.pick(9, 12, 90))
    noun = bare(draw, noun_class, plural=True, adjectives=0.1)
    noun.node.add("quant", str(number))
    return noun.after(spelled(draw, number))


def person_name(draw: Draw, gender: str = "") -> Noun:
    """Such as "Nora", "Hugo Chen"."""
    gender = gender or draw.pick("he", "she")
    name = draw.word(FIRST_NAMES[gender])
    if draw.chance(0.25):
        name += " " + draw.word(_SURNAMES)
    return Noun(name, named(Node("person"), name), gender)


def place_name(draw: Draw, kind: str = "") -> Noun:
    """A city or a country."""
    kind = kind or draw.pick(*PLACES)
    name = draw.word(PLACES[kind])
    return Noun(name, named(Node(kind), name))


def relative_of(draw: Draw, owner: Noun, gender: str = "") -> Noun:
    """Such as "her uncle"."""
    gender = gender or draw.pick("he", "she")
    word, node = draw.word(KIN[gender]), Node("person")
    Node("have-rel-role-91", ARG0=node, ARG1=owner.node, ARG2=Node(word))
    return Noun(f"{owner.as_owner} {word}", node, gender)


def official(draw: Draw) -> Noun:
    """Such as "the mayor"."""
    word, node = draw.word(_OFFICES), Node("person")
    Node("have-org-role-91", ARG0=node, ARG2=Node(word))
    return Noun(f"the {word}", node, draw.pick("he", "she"))


def owned(draw: Draw, owner: Noun, noun_class: str) -> Noun:
    """Such as "his coat"; of a person, "his sister"."""
    if noun_class == "person":
        return relative_of(draw, owner)
    noun = bare(draw, noun_class, plural=draw.chance(0.2))
    noun.node.add("poss", owner.node)
    return noun.after(owner.as_owner)


def _has_free_pronoun(draw: Draw) -> bool:
    return not draw.used >= {"i", "you", "we"}


def noun_phrase(draw: Draw, noun_class: str = "person") -> Noun:
    """Any noun phrase of a class that does not refer back."""
    if noun_class == "person":
        if draw.chance(0.2) and _has_free_pronoun(draw):
            return pronoun(draw)
        if draw.chance(0.25):
            return person_name(draw)
        if draw.chance(0.07):
            return official(draw)
    kind = draw.pick(*["definite"] * 6, "indefinite", "indefinite", "counted", "marked", "owned")
    if kind == "indefinite":
        noun = bare(draw, noun_class)
        return noun._replace(text=with_article(noun.text))
    if kind == "counted":
        return counted(draw, noun_class)
    if kind == "marked":
        word, concept, role = draw.word(
            "this:this:mod that:that:mod these:this:mod those:that:mod every:every:mod "
            "another:another:mod some:some:quant many:many:quant several:several:quant"
        ).split(":")
        noun = bare(draw, noun_class, plural=role == "quant" or word != concept)
        noun.node.add(role, Node(concept))
        return noun.after(word)
    if kind == "owned" and _has_free_pronoun(draw):
        return owned(draw, pronoun(draw) if draw.chance(0.7) else person_name(draw), noun_class)
    return definite(draw, noun_class)


def subject_phrase(draw: Draw, noun_class: str = "person") -> Noun:
    """A sentence's first noun phrase, which alone may be "he", "she" or "they"."""
    if noun_class == "person" and draw.chance(0.3):
        return pronoun(draw, "i you we he she they he she")
    return noun_phrase(draw, noun_class)
