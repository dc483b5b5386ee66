"""The page at `/`: a plain form, so that it needs no script and loads nothing."""

from __future__ import annotations

from nerpp import limits
from nerpp.result import Result
from nerpp.view.legend import legend
from nerpp.view.markup import Markup, element, escape, html_table, page
from nerpp.view.picture import draw

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors 'none'"
    ),
    "Referrer-Policy": "no-referrer",
}

_STYLE = """
form { display: flex; gap: 0.5em; margin: 1em 0 }
input { flex: 1; min-width: 0 }
input, button { font: inherit; padding: 0.45em 0.8em }
pre, .wide { overflow-x: auto }
footer { margin-top: 2.5em; color: var(--faint) }
"""
_EXAMPLE = "The sailor did not want to leave Lisbon."


def whole_page(text: str, answered: str | None) -> str:
    """Write the form with the user's text in it, and what `answer` gave for that."""
    field = Markup(
        f'<input type="text" name="text" value="{escape(text)}" aria-label="An English sentence"'
        f' placeholder="{_EXAMPLE}" maxlength="{limits.SENTENCE_CHARACTERS}" autofocus required>'
    )
    form = element("form", field, element("button", "Parse", type="submit"), method="get")
    hint = element("p", "Type an English sentence to see its graph, and who did what.")
    described = element("a", "openapi.json", href="openapi.json")
    footer = element("footer", "For programs, ", described, " describes this service.")
    body = [Markup(answered), legend()] if answered else [hint]
    return "".join(page("NER++", [form, *body, footer], _STYLE))


def answer(result: Result) -> str:
    """Show a result's picture, its roles and its PENMAN."""
    return "\n".join(
        [
            element("figure", draw(result, styled=False)),
            element("h2", "Who did what"),
            _roles(result),
            element("h2", "PENMAN"),
            element("pre", str(result)),
        ]
    )


def _roles(result: Result) -> Markup:
    rows = [["Words", "Predicate", "Meaning", "Role", "Role's meaning", "Argument"]]
    previous = None
    for role in result.roles():
        label = f"{role.predicate} (negated)" if role.negated else role.predicate
        predicate = [role.predicate_words, label, role.meaning]
        shown = ["", "", ""] if predicate == previous else predicate
        rows.append([*shown, role.role, role.role_meaning, role.argument_words or role.argument])
        previous = predicate
    if len(rows) == 1:
        return element("p", "No predicate in this graph has a role.")
    return element("div", html_table(rows), class_="wide")
