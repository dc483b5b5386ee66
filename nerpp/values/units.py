"""Units of measure and money, and the kind of quantity that each measures."""

_UNITS = {
    "temporal": "second sec secs; minute min mins; hour hr hrs h; day; week; month; year yr yrs; "
    "decade; century; millennium; millisecond ms",
    "distance": "meter metre m; kilometer kilometre km kms; centimeter centimetre cm; "
    "millimeter millimetre mm; nanometer nm; micrometer μm µm; mile mi; yard yd; "
    "foot ft feet; inch",
    "mass": "gram gramme g; kilogram kilo kg kgs; milligram mg; microgram μg µg; nanogram ng; "
    "pound lb lbs; ounce oz; ton tonne",
    "volume": "liter litre l; milliliter millilitre ml; microliter μl µl; gallon gal; pint; quart; "
    "cup; tablespoon tbsp; teaspoon tsp; barrel",
    "area": "acre; hectare ha",
    "monetary": "dollar $ us$ usd buck; cent ¢; euro € eur; pound £ gbp; yen ¥ jpy; yuan rmb; "
    "rupee ₹; franc; peso; ruble rouble; won; penny pence",
    "temperature": "celsius °c ℃ centigrade; fahrenheit °f ℉; kelvin; degree °",
    "angle": "degree °",
    "speed": "mile-per-hour mph; kilometer-per-hour kph kmh km/h; knot",
    "power": "watt; kilowatt kw; megawatt mw; gigawatt gw; horsepower hp",
    "energy": "joule; calorie kcal; kilowatt-hour kwh",
    "frequency": "hertz hz; kilohertz khz; megahertz mhz; gigahertz ghz",
    "data": "byte; kilobyte kb; megabyte mb; gigabyte gb; terabyte tb",
    "concentration": "molar; millimolar mm; micromolar μm µm; nanomolar nm",
}


def _index() -> dict[str, list[tuple[str, str]]]:
    index: dict[str, list[tuple[str, str]]] = {}
    for kind, units in _UNITS.items():
        for spellings in map(str.split, units.split(";")):
            for spelling in spellings:
                index.setdefault(spelling, []).append((f"{kind}-quantity", spellings[0]))
    return index


UNITS = _index()
"""From a lower-case singular word to its (quantity, unit) readings."""

CURRENCY_SIGNS = frozenset({"$", "us$", "usd", "€", "eur", "£", "gbp", "¥", "₹"})
SCALES = frozenset({"celsius", "fahrenheit", "kelvin"})  # these fill :scale, not :unit
