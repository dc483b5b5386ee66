"""Every tuned number of the `ilp` aligner, with what it trades off.

Gains are on a log scale, against 0 for leaving a node unaligned. What matters is their order: a
word that spells the node, then a related word, a convention, the graph's structure, a weak cue, a
guess. They were set on LEAMR's 50 gold sentences and by reading alignments of the training banks.
"""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Weights:
    """One setting of the aligner. `benchmarks.folds` tries others, to cross-validate it."""

    # What a span says for one node.
    derived: float = 10.0  # an action gives the node; the log of its reliability is added
    spelled_phrase: float = 0.5  # more for "at last" as `at-last`, than for its words apart
    aliased_phrase: float = 0.3  # the same for a frame's alias, which is less sure
    related: float = 8.5  # a stem, an alias or a part of the word
    conventional: float = 7.5  # the guidelines' concept for a function word
    longer_convention: float = 0.6  # a word, so that "because of" beats "because"
    sure: float = 7.0  # evidence this strong rules out guessing
    weak_cue: float = 2.5  # a word that mostly evokes nothing: beats only a guess
    miscounted: float = 4.0  # a large number with other zeros, a common slip of labellers
    longer_span: float = 0.1  # a token, so that a value takes all its words
    prefix: float = 3.0  # four letters in common: little more than a weak cue
    prefix_share: float = 5.5  # times the share in common, so a near match is as `related`
    association: float = 6.9  # a word that always evokes the concept: just short of `sure`
    association_slope: float = 1.3  # times its log probability

    # Dates and quantities.
    value_root: float = 2.0  # less for the root, which a word such as "date" may spell
    implied_root: float = 6.0  # less again where the text names no unit
    whole_value: float = 3.5  # a node: more than nearness could give it on a span of its own
    unsaid_unit: float = 3.0  # lets the unit go to a word of its own if there is one
    misread: float = 7.0  # a constant in the right place, but with other digits
    missing_part: float = 2.0  # less for each part that the text has and the graph lacks
    no_part_agrees: float = 4.0  # less where only the shape is alike

    # Names that no span spells.
    part_of_name: float = 2.0  # less than an acronym, since a surname may be another's
    least_likeness: float = 0.8  # of Jaro-Winkler: below it, spelling says nothing
    sure_likeness: float = 0.9  # where a misspelling becomes `sure`
    likeness_slope: float = 10.0
    shared_words: float = 5.6  # a span with some of the name's words beats one such word
    shared_word: float = 0.3
    any_entity: float = 0.5  # a tagged entity is the last resort
    any_entity_slope: float = 2.0  # and the most alike of them wins

    # Nodes that join a neighbour on its span.
    negating_affix: float = 8.5  # "un-" keeps its `-` from a "not" elsewhere
    not_the_doer: float = 1.0  # less for a `person` or `thing` that is no :ARG0 of the word
    weakest_shared: float = 3.5  # a clue below this does not share a word
    sharing_cost: float = 1.0  # so that a node prefers an equal word of its own
    by_structure: float = 6.0  # below a word of the node's own, above most associations
    entity_of_name: float = 7.0  # a name's type seldom has a word
    role_holder: float = 5.0  # the `person` of "the mayor"
    addressee: float = 4.0  # an imperative's `you` yields to a spoken one
    not_the_agent: float = 1.0  # less if that `you` is no :ARG0
    later_imperative: float = 0.1  # the first verb has it
    elided_noun: float = 3.0  # what "yours" stands for: beats a guess, and no word of its own
    constant_of_value: float = 3.0  # a part of a date that no reading found
    second_choice: float = 2.0  # a role or degree frame on another of its arguments
    last_choice: float = 1.5  # a quantity on its number, a degree on its frame
    generic_head: float = 1.0  # a bare `person` or `thing` beats a guess
    head_of_noun: float = 2.0  # more on a noun that names a frame's argument, as "decision" does
    head_hint: float = 1.5  # more for a lesser sign: any noun, or being written above it

    # Nearness to the words of a node's neighbours.
    nearness: float = 2.5  # tells repeated words apart
    most_nearness: float = 3.0  # but never turns a guess into evidence
    by_arcs: tuple[float, ...] = (0.0, 1.0, 0.55, 0.25, 0.1, 0.0)  # by distance in the tree
    tree_share: float = 0.75
    text_share: float = 0.3  # smaller, and a safeguard against a wrong tree
    mention_tie: float = 0.6  # a re-entrancy says less about place than a written edge
    second_neighbour: float = 0.3
    unplaced: float = 4.0  # a neighbour with weaker clues is believed to have no word
    belief_sharpness: float = 1.5

    # Ties between equal words.
    first_mention: float = 1.5  # a pronoun's node goes to its first mention, as in LEAMR
    pronoun_nearness: float = 0.1  # so nearness hardly counts for it
    earlier_word: float = 0.15
    same_order: float = 0.1  # nodes and words keep their order

    # Guesses, for nodes that nothing speaks for. One stands only if nearness lifts it above 0.
    guess: float = -0.9
    guess_by_pos: tuple[tuple[str, float], ...] = (
        *(("NOUN", 0.3), ("VERB", 0.3), ("ADJ", 0.3), ("PROPN", 0.0), ("ADV", 0.0)),
        *(("INTJ", -0.3), ("NUM", -0.3), ("X", -0.3)),
        *(("SCONJ", -0.9), ("ADP", -1.0), ("AUX", -1.2), ("PRON", -1.2)),
    )
    guess_copula: float = -1.3  # "be" almost never has a concept
    guess_light_verb: float = -0.5  # and these have one less often than other verbs
    guess_fits: float = 0.3  # a frame on a verb, another concept on another word

    # Learning associations by EM.
    no_word: float = 0.004  # the weight of the reading that a node has no word at all
    taken_word: float = 0.03  # how likely a word is to evoke a node far from the one it spells
    bound: float = 3.8  # a companion this firmly tied to its neighbour needs no word
    em_discount: float = 0.5  # keeps rare words from collecting every stray concept
    em_floor: float = 0.05  # the first probability, and what the discount always leaves
    least_count: float = 1.2  # keeps the table small
    count_discount: float = 0.6  # one meeting of a word and a concept says little
    rarest_association: float = 0.02


WEIGHTS = Weights()
