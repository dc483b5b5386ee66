"""A released name, argument or flag must stay. Add lines to the list; never change one."""

import dataclasses
import enum
import inspect

import click

import align
import nerpp
import nerpp.learn
from nerpp.cli import cli
from tests.helpers import DATA


def arguments(name, function):
    """Give a line for each argument, so that adding an optional one breaks no line."""
    yield name
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        where = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else place
        needed = "required" if parameter.default is parameter.empty else "optional"
        if parameter.name != "self":
            yield f"{name} {where} {parameter.name} {needed}"


def members(name, cls):
    yield name
    own = {key for key in vars(cls) if not key.startswith("_") or key == "__call__"}
    fields = [f.name for f in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    for key in sorted({*own, *fields}):
        value = getattr(cls, key, None)
        is_method = inspect.isroutine(value) and callable(value)
        yield from arguments(f"{name}.{key}", value) if is_method else [f"{name}.{key}"]
    if not issubclass(cls, enum.Enum | Exception):
        yield from arguments(f"{name}()", cls)


def interface():
    for module in (nerpp, nerpp.learn, align):
        for name in module.__all__:
            value = getattr(module, name)
            yield from (members if inspect.isclass(value) else arguments)(
                f"{module.__name__}.{name}", value
            )
    context = click.Context(cli)
    for name in cli.list_commands(context):
        for parameter in cli.get_command(context, name).params:
            for flag in parameter.opts:
                yield f"$ nerpp {name} {flag}{' required' * parameter.required}"
                yield from (
                    f"$ nerpp {name} {flag} {value}"
                    for value in getattr(parameter.type, "choices", ())
                )


def test_the_public_interface_is_the_pinned_one():
    pinned = (DATA / "public-interface.txt").read_text("utf-8").splitlines()
    assert sorted(interface()) == pinned
