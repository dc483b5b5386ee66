import ast
import configparser
from importlib.resources import files

import pytest

from tests.helpers import ROOT

PACKAGES = ("nerpp", "srlpp", "align")


def imported_by(package):
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.module.partition(".")[0]


@pytest.mark.parametrize("package", PACKAGES)
def test_imports_point_only_towards_nerpp(package):
    assert set(imported_by(package)) & set(PACKAGES) == {package, "nerpp"}


@pytest.mark.parametrize("package", PACKAGES)
def test_the_packages_are_typed(package):
    assert files(package).joinpath("py.typed").is_file()


def test_every_package_is_installed():
    config = configparser.ConfigParser()
    config.read(ROOT / "setup.cfg")
    found = (
        path.parent.relative_to(ROOT)
        for name in PACKAGES
        for path in (ROOT / name).rglob("__init__.py")
    )
    assert set(config["options"]["packages"].split()) == {".".join(p.parts) for p in found} | {
        "nerpp_resources"
    }
