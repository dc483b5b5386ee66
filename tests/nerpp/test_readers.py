"""Each kind of value in sentences of its own, and the promise that readers invent nothing."""

import random
import re
from fractions import Fraction

import pytest

from nerpp.actions.readings import value_readings
from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import unquote
from nerpp.frontend.tokenizer import tokenize
from nerpp.lexicon.vital import Vital, holds, vital_words
from nerpp.values.units import CURRENCIES
from tests.helpers import flat_sentence


def amount(kind, number, unit):
    return f"({kind}-quantity :quant {number} :unit {unit})"


def two(concept, first, second):
    return f"({concept} :op1 {first} :op2 {second})"


def between(kind, low, high, unit):
    return two("between", amount(kind, low, unit), amount(kind, high, unit))


def interval(first, last):
    return two("date-interval", f"(date-entity {first})", f"(date-entity {last})")


def hours(first, last):
    return interval(f':time "{first}"', f':time "{last}"')


def height(feet, inches):
    return two("sum-of", amount("distance", feet, "foot"), amount("distance", inches, "inch"))


def rate(what, period):
    return f"(rate-entity-91 :ARG1 {what} :ARG2 {amount('temporal', 1, period)})"


def multiple(value):
    return f"(multiple :op1 {value})"


def phone(digits):
    return f'(phone-number-entity :value "{digits}")'


CASES = {
    "Children aged 5–11 ride free.": two("between", 5, 11),
    "The team won 3–4 games.": two("between", 3, 4),
    "About 1500–2000 soldiers died.": two("between", 1500, 2000),
    "Bake it for 25—30 minutes.": between("temporal", 25, 30, "minute"),
    "We lost 2 - 3 days to rain.": between("temporal", 2, 3, "day"),
    "It weighs 1.5–2.5kg.": between("mass", 1.5, 2.5, "kilogram"),
    "Prices run $20–$35.": between("monetary", 20, 35, "dollar"),
    "It cost €5-10m.": between("monetary", 5000000, 10000000, "euro"),
    "They built a £14-million pier.": amount("monetary", 14000000, "pound"),
    "Between four and five thousand boys came.": two("between", 4000, 5000),
    "Sales rose from 900 to 2 million.": "900",
    "The war of 1914-18 ended.": interval(":year 1914", ":year 1918"),
    "The 1999–00 season was wet.": interval(":year 1999", ":year 2000"),
    "Augustine (354–430) wrote it.": interval(":year 354", ":year 430"),
    "He joined in the 2011/12 season.": "(date-entity :year 2011 :year2 2012)",
    "The fair runs April 10-13.": interval(":day 10 :month 4", ":day 13 :month 4"),
    "We met from 3 to 5 June.": interval(":day 3 :month 6", ":day 5 :month 6"),
    "It ran 30 Dec – 2 Jan 2016.": interval(":day 30 :month 12", ":day 2 :month 1 :year 2016"),
    "It ran May–June 2015.": interval(":month 5 :year 2015", ":month 6 :year 2015"),
    "We work Mon-Fri.": interval(":weekday monday", ":weekday friday"),
    "We are open 9am–5pm.": hours("9:00", "17:00"),
    "Lunch is 11–1 p.m.": hours("11:00", "13:00"),
    "Class is 9:30-11:00.": hours("9:30", "11:00"),
    "Caesar died in 44 B.C.": '(date-entity :era "BC" :year 44)',
    "The town fell in AD 79.": '(date-entity :era "AD" :year 79)',
    "It dates from the 5th century BCE.": '(date-entity :century 5 :era "BCE")',
    "He lived 356–323 BC.": interval(':era "BC" :year 356', ':era "BC" :year 323'),
    "He ruled from 221 to 210 BC.": interval(':era "BC" :year 221', ':era "BC" :year 210'),
    "He was born ca. 1500.": "(date-entity :year 1500)",
    "The rent is due 4/22.": "(date-entity :day 22 :month 4)",
    "We leave on 3/4.": "(date-entity :day 4 :month 3)",
    "The pressure was 120/80 on Monday.": '"120/80"',
    "Her vision is 20/40.": '"20/40"',
    "She scored 8/22.": '"8/22"',
    "The shop is open 24/7.": '"24/7"',
    "Add 2/4 cup of milk.": amount("volume", '"2/4"', "cup"),
    "Add 1 1/2 cups of milk.": amount("volume", 1.5, "cup"),
    "He ruled from 1562 to 1564.": "(date-entity :year 1564)",
    "Scores rose from 1201 to 1567 points.": "1201",
    "It fell out of use in the late 1920s.": "(date-entity :decade 1920)",
    "Mass is at 9:30am and 5pm.": '(date-entity :time "9:30")',
    "Of these, kebabs (10 g) are few.": amount("mass", 10, "gram"),
    "In the end, he finished 22nd.": "(ordinal-entity :value 22)",
    "It is a 1927 German silent film.": "(date-entity :year 1927)",
    "The tower is 300 m (984 ft) tall.": amount("distance", 300, "meter"),
    "The city has 3m residents.": "3000000",
    "See pp. 1123–1130.": two("between", 1123, 1130),
    "Our office is on 202 555 0175.": phone("202-555-0175"),
    "BP 135/85, pulse 72.": '"135/85"',
    "This is page 3 of 5.": '"3/5"',
    "There is a one in ten chance of rain.": '"1/10"',
    "It was a one-in-a-million shot.": '"1/1000000"',
    "Only 1 in 5,000 survived.": '"1/5000"',
    "She scored 8 out of 10.": '"8/10"',
    "It is three quarters of an inch thick.": amount("distance", 0.75, "inch"),
    "Run a third of a mile.": amount("distance", '"1/3"', "mile"),
    "It took an hour and a half.": amount("temporal", 1.5, "hour"),
    "We walked two miles and a quarter.": amount("distance", 2.25, "mile"),
    "What is 30 minus 12?": two("difference-of", 30, 12),
    "What is 12 divided by 4?": two("quotient-of", 12, 4),
    "Two plus two plus one equals five.": "(sum-of :op1 2 :op2 2 :op3 1)",
    "It costs $50 minus $10.": two(
        "difference-of", amount("monetary", 50, "dollar"), amount("monetary", 10, "dollar")
    ),
    "The panel is 60 x 40 cm.": two("product-of", 60, amount("distance", 40, "centimeter")),
    "We have a 10 by 12 foot room.": two("product-of", 10, amount("distance", 12, "foot")),
    "Draw a 3 × 3 grid.": two("product-of", 3, 3),
    "It is 5 ± 2 mm wide.": two("plus-or-minus", 5, amount("distance", 2, "millimeter")),
    "Tens of thousands of people marched.": "(multiple :op1 10000)",
    "It took thousands of years.": multiple(amount("temporal", 1000, "year")),
    "It is a multi-million dollar deal.": multiple(amount("monetary", 1000000, "dollar")),
    "It cost tens of millions of pounds.": multiple(amount("monetary", 10000000, "pound")),
    "It took five to ten minutes.": between("temporal", 5, 10, "minute"),
    "It costs $3 million to $5 million.": between("monetary", 3000000, 5000000, "dollar"),
    "It weighs between 2 and 3 kg.": between("mass", 2, 3, "kilogram"),
    "About 3 to 5 people came.": two("between", 3, 5),
    "She is in her twenties.": between("temporal", 20, 29, "year"),
    "A man in his late 70s called.": f"(late :op1 {between('temporal', 70, 79, 'year')})",
    "It costs 5 pounds.": amount("monetary", 5, "pound"),
    "It weighs 5 pounds.": amount("mass", 5, "pound"),
    "I bought 5 pounds of apples.": amount("mass", 5, "pound"),
    "Turn it 90 degrees.": amount("angle", 90, "degree"),
    "Turn the oven to 180 degrees.": amount("temperature", 180, "degree"),
    "He earns 40k a year.": rate(40000, "year"),
    "It gets 300,000 hits a year.": f"(rate-entity-91 :ARG2 {amount('temporal', 1, 'year')})",
    "She runs every other day.": f"(rate-entity-91 :ARG3 {amount('temporal', 2, 'day')})",
    "It grew in the 18th and 19th centuries.": "(date-entity :century 18)",
    "It shrank in the fifth or sixth centuries.": "(date-entity :century 6)",
    "The song reached No. 1 in Britain.": "(number :value 1)",
    "He is the world No 2.": "(number :value 2)",
    "The train leaves at 18.45 from Leeds.": '(date-entity :time "18:45")',
    "The train runs at 1.25 times the speed.": "1.25",
    "Shares closed at 6.35.": "6.35",
    "For children aged 12 to 15, calls are rare.": between("temporal", 12, 15, "year"),
    "The record (Ida Marsh - 14,820 yards) stands.": amount("distance", 14820, "yard"),
    "It fell to -15C at night.": "(temperature-quantity :quant -15 :scale celsius)",
    "Pluto is about minus 230C.": "(temperature-quantity :quant -230 :scale celsius)",
    "Add 5 to 10 ml of water.": between("volume", 5, 10, "milliliter"),
    "It will be 4C warmer.": "(temperature-quantity :quant 4 :scale celsius)",
    "It got two and a half stars.": "2.5",
    "Ten are worth $5 million and 142,000 are poor.": amount("monetary", 5000000, "dollar"),
    "He served between 1934-1947.": interval(":year 1934", ":year 1947"),
    "He is 5’11”.": height(5, 11),
    "He is a 6-foot-2 guard.": height(6, 2),
    "She is five feet two inches tall.": height(5, 2),
    "He weighed 7 lb 4 oz.": two("sum-of", amount("mass", 7, "pound"), amount("mass", 4, "ounce")),
    "The balance is −€45.50.": amount("monetary", -45.5, "euro"),
    "The price - $45 - was low.": amount("monetary", 45, "dollar"),
    "It costs USD 300.": amount("monetary", 300, "dollar"),
    "It costs 5€.": amount("monetary", 5, "euro"),
    "It costs C$20.": amount("monetary", 20, '(dollar :mod (country :name (name :op1 "Canada")))'),
    "Call 555-0199.": phone("555-0199"),
    "Ring +44 20 7946 0958 now.": phone("+44-20-7946-0958"),
    "Try 1 (800) 555-0142.": phone("1-800-555-0142"),
    "Rovers lost 1–3 at home.": two("score-entity", 1, 3),
    "The match ended 2–2.": two("score-entity", 2, 2),
    "The senate voted 52-48.": two("score-entity", 52, 48),
    "Mix them in a ratio of 3:1.": two("ratio-of", 3, 1),
    "Take two tablets twice daily.": rate(2, "day"),
    "Feed it 2-3 times per week.": rate(two("between", 2, 3), "week"),
    "She earns $18 an hour.": rate(amount("monetary", 18, "dollar"), "hour"),
    "She bills £90/hr.": rate(amount("monetary", 90, "pound"), "hour"),
    "It cost $5 a year ago.": amount("monetary", 5, "dollar"),
    "Turn him every 4 hours.": f"(rate-entity-91 :ARG3 {amount('temporal', 4, 'hour')})",
    "We drove 60 miles an hour.": amount("speed", 60, "mile-per-hour"),
    "The flat has 85 m².": amount("area", 85, "square-meter"),
    "The park covers 3.5 square miles.": amount("area", 3.5, "square-mile"),
    "The tank holds 12 cu. ft. of gas.": amount("volume", 12, "cubic-foot"),
    "We added 5 ng/ml of it.": amount("concentration", 5, "nanogram-per-milliliter"),
    "A 58 y/o man fell.": amount("temporal", 58, "year"),
    "Keep doses <5 mg.": f"(less-than :op1 {amount('mass', 5, 'milligram')})",
    "Babies <3 months sleep.": f"(less-than :op1 {amount('temporal', 3, 'month')})",
    "It costs > $500.": f"(more-than :op1 {amount('monetary', 500, 'dollar')})",
    "Adults ≥18 may vote.": "(at-least :op1 18)",
    "Version 1.20 is out.": '"1.20"',
    "We shipped version 2.14.10.": '"2.14.10"',
    "The server is at 192.168.0.1.": '"192.168.0.1"',
    "The zip code is 02139.": '"02139"',
    "The ISBN is 978-3-16-148410-0.": '"978-3-16-148410-0"',
    "The answer is 2^64.": '"2^64"',
    "It holds 1.3x10^6 cells.": "1300000",
}


@pytest.mark.parametrize(("text", "value"), CASES.items())
def test_a_value_comes_out_whole(parser, text, value):
    result = parser(text)
    assert value in [str(fragment.subgraph) for fragment in result.fragments]
    assert [omission for omission in result.omitted if omission.kind == "number"] == []


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("We camped August 12-14.", "2014"),
        ("On May 3, 15 came.", "2015"),
        ("She is in her early 70s.", "1970"),
        ("We are open 9-5.", "score-entity"),
        ("See figure 3-1.", "score-entity"),
        ("Profit was 5% a year earlier.", "rate-entity-91"),
        ("It is not in Fig. 2b.", "2000000000"),
        ("I <3 you.", "less-than"),
        ("He will be back on 15.", "year"),
        ("They won three in 1998.", '"3/1998"'),
        ("I got one in 2 or 3 days.", '"1/2"'),
        ("It was number one in three.", '"1/3"'),
        ("In the first half of a year it grew.", "0.5"),
        ("Use two cups and a half onion.", "2.5"),
        ("I went three times 20 years ago.", "product-of"),
        ("The pier was extended in 1990 by 30 metres.", "product-of"),
        ("What is 2 plus 3 times 4?", "sum-of"),
        ("He is in the under-21 team.", "-21"),
        ("They split it fifty-fifty.", "-50"),
        ("She lives at no. 14.", "-"),
        ("Her help was invaluable.", "-"),
        ("No 2 people are alike.", "number"),
        ("Profit rose $3 million to $5 million.", "between"),
        ("Take seat 7C.", "temperature-quantity"),
        ("Cut it into two halves.", "1"),
        ("School is free for every 4-year-old.", "rate-entity-91"),
        ("She sent $5 to 10 charities.", "between"),
        ("On June 3 to 5 people came.", "between"),
        ("I said no. 3 people left.", "number"),
        ("They sold 500-1000 cars.", "phone-number-entity"),
    ],
)
def test_what_the_words_do_not_say_stays_out(parser, text, label):
    assert label not in [node.label for node in parser(text).amr.nodes]


PIECES = (
    "0 3 7 12 14 36 07 120 0731 1811 1879 2015 2.5 3.10 1,200 1.2.3 4/22 6/8 9:30 3rd 70s 5k 7C "
    "- - – — / : , . ' \" ( ) + < > ≥ % $ US$ € pm am May Oct BC AD ft in sq km kg lb oz m² mg ml "
    "a per of to from times twice day hour million on won call x plus minus by version ² ٣ ½"
).split()
MONTHS = {"may": 5, "oct": 10}
FACTORS = {"k": 10**3, "million": 10**6, "m": 10**6}
COUNTRIES = {word for unit in CURRENCIES.values() for word in unit.country.split()}


def random_sentences(count):
    rng = random.Random(11)
    for _ in range(count):
        text = "".join(rng.choice(PIECES) + rng.choice(("", " ", " ")) for _ in range(7))
        tokens = tokenize(text)
        size = len(tokens.words)
        tags = [rng.choice(("NN", "NNS", "NNP", "IN")) for _ in range(size)]
        lemmas = [word.lower() for word in tokens.words]
        yield Sentence(*tokens, lemmas, ["X"] * size, tags, [-1] + [0] * (size - 1), ["dep"] * size)


def numbers_in(text):
    """List what some words may mean, by rules that share no code with the readers."""
    text = re.sub(r"(?<=\d)[, ](?=\d{3}(?!\d))", "", text) + " " + text
    said = {Fraction(n) for n in re.findall(r"[0-9]*\.[0-9]+", text) + re.findall("[0-9]+", text)}
    said |= {Fraction(n) for n in re.findall(r"(?=(\.[0-9]+))", text)}
    said |= {Fraction(int(a), int(b)) for a, b in re.findall(r"(\d+) ?/ ?(\d+)", text) if int(b)}
    if "½" in text:
        said.add(Fraction(1, 2))
    said |= {a * b for a in said for b in said if b < 1} | {
        a + b for a in said for b in said if b < 1
    }
    return said


def runs_of(text):
    runs = re.findall(r"\d+|[^\W\d]+", text.lower().replace("½", " 1/2 "))
    return [run for run in runs if run not in ("of", "in")]  # "3 of 5" is "3/5"


def follows(role, label, words, sentence):
    text = unquote(label)
    digits = re.findall("[0-9]+", words.replace("٣", "3"))
    if role == ":time":
        hour, minutes = text.split(":")[:2]
        clock = int(hour) % 12 in {int(n) % 12 for n in digits}
        return " to " in words or (clock and (minutes == "00" or minutes in digits))
    if role == ":era":
        return text.lower() in re.sub("[. ]", "", words)
    if text in COUNTRIES:
        return "$" in words
    if label != text:  # a string has the digits and letters of its words, in their order
        return " ".join(runs_of(text)) in " ".join(runs_of(words))
    value, said = abs(Fraction(text)), numbers_in(words)
    if role == ":month":
        said |= {number for name, number in MONTHS.items() if name in words}
    elif role in (":year", ":year2", ":decade"):  # "1811-36", "'07", "4/22/12" and "70s"
        return any(text.endswith(n.lstrip("0") or "0") for n in digits)
    else:
        factors = [factor for word, factor in FACTORS.items() if word in sentence]
        for factor in factors:
            said |= {factor} | {n * factor for n in said}
        said |= {a + b for a in said for b in said if factors and b < a}  # "3 million 12"
        said |= {2} if "twice" in words else set()
        said |= {1} if re.search("a |per|/", words) else set()
    return any(abs(value - n) < 1e-9 for n in said)


def test_every_constant_follows_from_the_words_of_its_reading():
    checked = set()
    for sentence in random_sentences(2500):
        for start, end, _, kind, subgraph in value_readings(sentence):
            words = sentence.spelling(start, end).lower()
            roles = {target: role for _, role, target in subgraph.edges}
            for node, (label, constant) in enumerate(subgraph.nodes):
                if constant:
                    checked.add(kind)
                    role = roles.get(node, "")
                    assert follows(role, label, words, sentence.text.lower()), (words, subgraph)
    assert checked >= {"range", "interval", "score", "money", "bound", "code", "date", "measure"}


def test_every_token_with_a_digit_has_a_reading_of_its_own():
    for sentence in random_sentences(300):
        alone = {r.start for r in value_readings(sentence) if r.end == r.start + 1}
        assert alone >= {i for i, word in enumerate(sentence.words) if re.search(r"\d", word)}


@pytest.mark.parametrize("text", ["9" * 5000 + " - 3 BC", "5 " + "m/" * 2000, "1-" * 2000 + "1"])
def test_a_huge_token_stays_as_written(text):
    sentence = flat_sentence(text)
    huge = max(sentence.words, key=len)
    read = [unquote(r.subgraph.nodes[0].label) for r in value_readings(sentence)]
    assert (huge in read) == any(map(str.isdigit, huge))


@pytest.mark.parametrize(
    ("subgraph", "word", "held"),
    [
        ("(t / thing :quant 1200)", "1,200", True),
        ("(t / thing :quant 12)", "twelve", True),
        ("(t / thing :quant 12)", "120", False),
        ('(n / name :op1 "IL" :op2 "2")', "il-2", True),
        ('(n / name :op1 "H5N1")', "h1n2", False),
        ("(r / run-01)", "01", False),
        ("(t / twelve)", "twelve", False),
    ],
)
def test_a_remembered_subgraph_holds_only_its_own_number(subgraph, word, held):
    assert holds(Action.DICT, Subgraph.parse(subgraph), Vital.NUMBER, word) is held


@pytest.mark.parametrize(
    ("text", "numbers"),
    [("I sold one goat and ¾ of 7 pies.", ["one", "¾", "7"]), ("No one took the old one.", [])],
)
def test_which_words_are_numbers(parser, text, numbers):
    sentence = parser(text).sentence
    vital = vital_words(sentence)
    assert [sentence.words[i] for i in vital if vital[i] is Vital.NUMBER] == numbers


def test_the_no_before_a_number_is_no_negation():
    assert list(vital_words(flat_sentence("see no . 7 , no 8")).values()).count(Vital.NEGATION) == 1
