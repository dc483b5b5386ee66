"""Chat spellings and everyday abbreviations, with the plain words that they stand for."""

from __future__ import annotations

_PLAIN = (
    "w/o without, w/out without, w/ with, b/c because, bc because, bcuz because, cuz because, "
    "coz because, bcoz because, b4 before, b/w between, btwn between, ppl people, pls please, "
    "plz please, thx thanks, thnx thanks, tho though, altho although, thru through, til until, "
    "abt about, rly really, srsly seriously, prob probably, prolly probably, defo definitely, "
    "smth something, sth something, sb somebody, sum1 someone, some1 someone, any1 anyone, "
    "every1 everyone, no1 nobody, nothin nothing, somethin something, 2day today, 2nite tonight, "
    "tonite tonight, 2moro tomorrow, 2morrow tomorrow, tmrw tomorrow, tmr tomorrow, nite night, "
    "gr8 great, l8 late, l8r later, m8 mate, h8 hate, w8 wait, 4ever forever, luv love, "
    "wud would, shud should, cud could, wat what, wut what, wen when, dat that, dis this, "
    "da the, nvr never, neva never, evr ever, msg message, msgs messages, pic picture, "
    "pics pictures, bday birthday, bf boyfriend, gf girlfriend, convo conversation, "
    "fav favorite, fave favorite, govt government, gov't government, dept department, "
    "approx approximately, appt appointment, acct account, mgmt management, mtg meeting, "
    "esp especially, incl including, excl excluding, avg average, qty quantity, amt amount, "
    "thanx thanks, sry sorry, yr year, yrs years, wk week, wks weeks, hrs hours, mins minutes, "
    "ca. circa"
)
PLAIN_WORDS = dict(entry.split() for entry in _PLAIN.split(", "))

PHRASES = {
    "idk": ("i do not know", "(k / know-01 :polarity - :ARG0 (i / i))"),
    "dunno": ("do not know", "(k / know-01 :polarity -)"),
    "idc": ("i do not care", "(c / care-01 :polarity - :ARG0 (i / i))"),
    "imo": ("in my opinion", "(o / opine-01 :ARG0 (i / i))"),
    "imho": ("in my opinion", "(o / opine-01 :ARG0 (i / i))"),
    "afaik": ("as far as i know", "(k / know-01 :ARG0 (i / i))"),
    "ily": ("i love you", "(l / love-01 :ARG0 (i / i) :ARG1 (y / you))"),
    "lmk": ("let me know", "(k / know-01 :ARG0 (i / i))"),
    "ty": ("thank you", "(t / thank-01 :ARG1 (y / you))"),
    "tbh": ("to be honest", "(h / honest-01)"),
    "nvm": ("never mind", "(m / mind-01 :polarity -)"),
}
"""Words that stand for several, with what those mean."""

_SHORTEST_CAPITALISED = 4  # "Da" and "Ty" are more often names, and "BC" an era


def plain_spelling(word: str) -> str:
    """Spell out a word of these tables, and leave any other as it is.

    >>> plain_spelling("ppl"), plain_spelling("Idk"), plain_spelling("BC")
    ('people', 'i do not know', 'BC')
    """
    key = word.lower()
    if key not in PLAIN_WORDS and key not in PHRASES:
        return word
    is_plain = word == key or "/" in key or key in ("idk", "ppl", "pls", "plz", "thx", "tbh")
    if not is_plain and not (word.istitle() and len(word) >= _SHORTEST_CAPITALISED):
        return word
    return PLAIN_WORDS.get(key) or PHRASES[key][0]
