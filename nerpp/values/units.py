"""Units of measure and money, and the kind of quantity that each measures."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

_UNITS = {
    "temporal": "second sec secs; minute min mins; hour hr hrs h; day; week wk wks; month; "
    "year yr yrs; decade; century; millennium; millisecond ms",
    "distance": "meter metre m; kilometer kilometre km kms; centimeter centimetre cm; "
    "millimeter millimetre mm; nanometer nm; micrometer μm µm micron; mile mi; yard yd; "
    "foot ft feet; inch inches",
    "mass": "gram gramme g; kilogram kilo kg kgs; milligram mg; microgram μg µg; nanogram ng; "
    "pound lb lbs; ounce oz; ton tonne; kilodalton kda",
    "volume": "liter litre l; milliliter millilitre ml; deciliter dl; microliter μl µl; "
    "cubic-centimeter cc; gallon gal; pint; quart; cup; tablespoon tbsp; teaspoon tsp; barrel",
    "area": "acre; hectare ha",
    "monetary": "dollar $ us$ usd buck; cent ¢; euro € eur; pound £ gbp; yen ¥ jpy; yuan rmb; "
    "rupee ₹; franc; peso; ruble rouble; won; penny pence",
    "temperature": "celsius °c ℃ centigrade; fahrenheit °f ℉; kelvin; degree °",
    "angle": "degree °",
    "speed": "mile-per-hour mph; kilometer-per-hour kph kmh km/h; knot",
    "power": "watt; kilowatt kw; megawatt mw; gigawatt gw; horsepower hp",
    "energy": "joule; calorie kcal; kilowatt-hour kwh",
    "pressure": "millimeter-of-mercury mmhg; kilopascal kpa; hectopascal hpa; "
    "pound-per-square-inch psi",
    "voltage": "volt; kilovolt kv",
    "frequency": "hertz hz; kilohertz khz; megahertz mhz; gigahertz ghz; "
    "revolution-per-minute rpm; beat-per-minute bpm",
    "data": "byte; kilobyte kb; megabyte mb; gigabyte gb; terabyte tb",
    "concentration": "molar; millimolar mm; micromolar μm µm; nanomolar nm",
}


class Unit(NamedTuple):
    """A unit, the concept of its quantity, and the country that a currency is said to be of."""

    quantity: str
    name: str
    country: str = ""


def _index() -> dict[str, list[Unit]]:
    index: dict[str, list[Unit]] = {}
    for kind, units in _UNITS.items():
        for spellings in map(str.split, units.split(";")):
            for spelling in spellings:
                index.setdefault(spelling, []).append(Unit(f"{kind}-quantity", spellings[0]))
    return index


UNITS = _index()
"""From a lower-case singular word to the units that it may stand for."""

_CURRENCIES = {
    "$ usd usd$": ("dollar",),
    "us$ u.s.$": ("dollar", "United States"),
    "a$ au$ aud aud$": ("dollar", "Australia"),
    "c$ ca$ cad cad$": ("dollar", "Canada"),
    "hk$ hkd hkd$": ("dollar", "Hong Kong"),
    "nz$ nzd nzd$": ("dollar", "New Zealand"),
    "s$ sg$ sgd sgd$": ("dollar", "Singapore"),
    "nt$ twd": ("dollar", "Taiwan"),
    "mx$ mxn": ("peso", "Mexico"),
    "r$ brl": ("real", "Brazil"),
    "chf": ("franc", "Switzerland"),
    "€ eur": ("euro",),
    "£ gbp": ("pound",),
    "¥ jpy": ("yen",),
    "cny rmb": ("yuan",),
    "₹ rs rs. inr": ("rupee",),
    "₩ krw": ("won",),
    "₽": ("ruble",),
}
CURRENCIES = {
    sign: Unit("monetary-quantity", *unit)
    for signs, unit in _CURRENCIES.items()
    for sign in signs.split()
}
"""From what stands before an amount of money, in lower case, to its unit."""

YEAR = UNITS["year"][0]
PERCENT = Unit("percentage-entity", "percent")
SCALES = frozenset({"celsius", "fahrenheit", "kelvin"})  # these fill :scale, not :unit

_POWERS = [
    ("area-quantity", "square", re.compile(r"(?:square[ -]+|sq ?\.? ?)(.+)|(.+?)(?: ?²|\^?2)")),
    ("volume-quantity", "cubic", re.compile(r"(?:cubic[ -]+|cu ?\.? ?)(.+)|(.+?)(?: ?³|\^?3)")),
]
_PER = re.compile(r"(.+?)(?: ?/ ?|[ -]+per[ -]+| an? )(.+)")
_QUOTIENTS = {
    ("distance-quantity", "temporal-quantity"): "speed-quantity",
    ("mass-quantity", "volume-quantity"): "concentration-quantity",
    ("mass-quantity", "mass-quantity"): "concentration-quantity",
}
_SPEED_TIMES = {"h": "hour", "hr": "hour", "hour": "hour"}
_SPEED_TIMES |= {"s": "second", "sec": "second", "second": "second"}
_THERMOMETER = re.compile(r"(?:[°º]|degrees?|deg) ?(c|f|celsius|centigrade|fahrenheit)")
_YEARS_OLD = re.compile(r"y ?/ ?o|y\.o\.?|yo")
_LONGEST_UNIT = 40  # characters
_PARTS_OF_UNITS = {*"square sq sq. cubic cu cu. per a an deg".split(), *"/-.ºcfsyo²³23"}
_MOLAR = re.compile(r"[mnμµ]M")


@lru_cache(maxsize=1 << 14)
def read_unit(text: str) -> tuple[Unit, ...]:
    """Give the units that a whole phrase may stand for, the likeliest first.

    >>> [read_unit(text)[0].name for text in ("sq ft", "m³", "mg/ml", "mM")]
    ['square-foot', 'cubic-meter', 'milligram-per-milliliter', 'millimolar']
    """
    lower = text.lower()
    if len(lower) > _LONGEST_UNIT:
        return ()
    if units := UNITS.get(lower) or (len(lower) > 3 and UNITS.get(_singular(lower))):
        molar = bool(_MOLAR.fullmatch(text))
        fitting = [unit for unit in units if (unit.quantity == "concentration-quantity") == molar]
        return tuple(fitting or units)
    if lower in ("%", "percent", "pct", "per cent"):
        return (PERCENT,)
    if lower.isalpha() and not lower.startswith(("sq", "cu", "deg", "º", "yo")):
        return ()
    if scale := _THERMOMETER.fullmatch(lower):
        return read_unit(scale[1]) or read_unit(f"°{scale[1]}")
    if _YEARS_OLD.fullmatch(lower):
        return read_unit("year")
    return _quotient(lower) or _power(lower) or _power(lower.removesuffix("."))


@lru_cache(maxsize=1 << 14)
def may_be_in_unit(word: str) -> bool:
    """Tell whether a lower-case token can be part of a unit."""
    # The tokeniser takes a letter and the sentence's last stop for an initial, as in "sq m."
    return word in _PARTS_OF_UNITS or bool(read_unit(word) or read_unit(word.removesuffix(".")))


def _singular(word: str) -> str:
    return word[:-3] + "y" if word.endswith("ies") else word.removesuffix("s")


def _power(text: str) -> tuple[Unit, ...]:
    for quantity, power, pattern in _POWERS:
        if match := pattern.fullmatch(text):
            lengths = read_unit(match[1] or match[2])
            if lengths and lengths[0].quantity == "distance-quantity":
                return (Unit(quantity, f"{power}-{lengths[0].name}"),)
    return ()


def _quotient(text: str) -> tuple[Unit, ...]:
    match = _PER.fullmatch(text)
    if not match:
        return ()
    for above in read_unit(match[1])[:1]:
        for below in read_unit(_SPEED_TIMES.get(match[2], match[2]))[:1]:
            quantity = _QUOTIENTS.get((above.quantity, below.quantity))
            # "Five miles a day" is a rate, and no speed.
            if quantity and (quantity != "speed-quantity" or match[2] in _SPEED_TIMES):
                return (Unit(quantity, f"{above.name}-per-{below.name}"),)
    return ()
