"""Commands, above all those whose verb is usually a noun."""

from __future__ import annotations

from nerpp.training.generator.clauses import (
    Clause,
    Predicate,
    action,
    clause,
    modified,
    with_object,
)
from nerpp.training.generator.draw import Draw
from nerpp.training.generator.nodes import Node, joined
from nerpp.training.generator.nouns import Noun, definite, owned, pronoun
from nerpp.training.generator.vocabulary import Verb

_NOUN_LIKE = {
    "food": """salt-01 butter-01 pepper-01 plate-01 skin-01 core-01 spice-01 flour-01 steam-01
        microwave-01 season-01 toast-01 brown-01 dice-01 sample-01 cube-01""",
    "thing": """label-01 box-01 ship-01 wax-01 sand-01 glue-01 tape-01 stack-01 store-01 grease-01
        lock-01 chain-01 bolt-02 nail-01 tag-01 price-01 position-01 brush-01""",
    "text": """file-01 fax-01 mail-01 stamp-01 date-01 email-01 post-01 staple-01 index-01
        archive-01 scan-01 initial-01""",
    "vehicle": "park-01 fuel-01 board-01 book-03 wax-01 service-05 vacuum-01 tow-01",
    "building": "paint-01 heat-01 air-01 mop-01 guard-01 map-01 light-04 tour-01",
    "garment": "iron-02 button-01 hem-01 starch-01 zip-03 patch-01 bleach-01 pin-01",
    "plant": "mulch-01 weed-01 pot-01 plant-01 prune-01 spray-01 shade-01",
    "person": "phone-01 page-01 contact-01 coach-01 seat-01 escort-01",
    "animal": "cage-01 leash-01 muzzle-01 saddle-01 harness-01 brush-01 pet-01",
}


def _order(draw: Draw, addressee: Noun) -> Predicate:
    if draw.chance(0.65):
        noun_class = draw.pick(*_NOUN_LIKE)
        verb = Verb(draw.word(_NOUN_LIKE[noun_class]), "person", "ARG0", noun_class, "ARG1")
        target = (
            owned(draw, addressee, noun_class) if draw.chance(0.15) else definite(draw, noun_class)
        )
        phrase = modified(draw, with_object(verb, target), 0.2)
    else:
        phrase = action(draw)
    phrase.of(addressee).add("mode", "imperative")
    return phrase


def command(draw: Draw) -> Clause:
    """Label the boxes. Please don't iron the scarf. Let's leave."""
    draw.tense = "future"
    opening = draw.pick(*[""] * 7, "please", "please", "don't", "do not", "never", "let's")
    phrase = _order(draw, pronoun(draw, "we" if opening == "let's" else "you"))
    if opening == "please":
        phrase.node.add("polite", "+")
    if opening in ("don't", "do not", "never"):
        phrase.node.negate()
    if opening == "never":
        phrase.node.add("time", Node("ever"))
    return Clause(f"{opening} {phrase.base}", phrase.node, draw.pick(".", ".", ".", "!"))


def two_commands(draw: Draw) -> Clause:
    """Wax the table and lock the cabin."""
    draw.tense = "future"
    addressee = pronoun(draw, "you")
    first, second = _order(draw, addressee), _order(draw, addressee)
    return Clause(f"{first.base} and {second.base}", joined("and", [first.node, second.node]))


def conditional_command(draw: Draw) -> Clause:
    """If the truck stalls, phone the mechanic."""
    order = command(draw)
    draw.tense = "present"
    condition = clause(draw)
    order.node.add("condition", condition.node)
    return Clause(f"if {condition.text}, {order.text}", order.node)


SENTENCES = {command: 5, two_commands: 1, conditional_command: 0.5}
