"""The real SUTime as a date normaliser (extra `sutime`, a JVM, and jars from Maven)."""

from __future__ import annotations

import os
import re
import shutil
import socket
import subprocess
import tempfile
import threading
import warnings
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from nerpp.errors import NerppError
from nerpp.values.timex import WEEKDAYS, Normaliser

# SUTime always fills in from a reference date. These differ in every field, weekday included, so
# whatever changes between the two answers did not come from the words. Both are near a leap day.
_REFERENCES = ("2012-02-08", "2024-07-21")
_DATE = re.compile(r"(-?[0-9X]{4})(?:-([0-9X]{2})(?:-([0-9X]{2}))?|(-[A-Z].*))?")
_JVM_FLAGS = ["-Dorg.slf4j.simpleLogger.defaultLogLevel=error", "-Xrs"]
_INSTALL = '--dates sutime needs the package sutime: pip install ".[sutime]".'
_STARTING = threading.Lock()


def jar_folder() -> Path:
    """Give where the jars are kept: `NERPP_SUTIME_JARS`, or else the user's cache folder."""
    cache_home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return Path(os.environ.get("NERPP_SUTIME_JARS") or cache_home / "nerpp" / "sutime").absolute()


def fetch_jars() -> Path:
    """Have Maven copy what the package's own `pom.xml` names, about 500 MB."""
    spec, maven, folder = find_spec("sutime"), shutil.which("mvn"), jar_folder()
    if spec is None or spec.origin is None:
        raise NerppError(_INSTALL)
    if maven is None:
        raise NerppError("Maven is not installed. Install it and a JDK, so that `mvn` runs.")
    package = Path(spec.origin).parent
    with tempfile.TemporaryDirectory(prefix="nerpp-") as project:  # Maven writes beside the pom
        shutil.copy(package / "pom.xml", project)
        command = [maven, "-q", "-B", "dependency:copy-dependencies", f"-DoutputDirectory={folder}"]
        done = subprocess.run(
            command, cwd=project, capture_output=True, text=True, errors="replace"
        )
    if done.returncode:
        raise NerppError(f"Maven failed: {(done.stdout + done.stderr)[:500]} Check the network.")
    for wrapper in package.glob("jars/*-sutime-python-*.jar"):
        shutil.copy(wrapper, folder)
    return folder


def start_sutime() -> Normaliser:
    """Start the JVM, once in a process, and give the normaliser."""
    with _STARTING:
        return _normaliser()


@cache
def _normaliser() -> Normaliser:
    tagger, lock = _tagger(), threading.Lock()

    @lru_cache(maxsize=1 << 12)
    def normalise(phrase: str) -> tuple[str, ...]:
        with lock:
            answers = [tagger.parse(phrase, reference) for reference in _REFERENCES]
        values = ([item.get("timex-value", "") for item in answer] for answer in answers)
        return tuple(said for a, b in zip(*values, strict=False) for said in stated(a, b, phrase))

    return normalise


def _tagger() -> Any:
    timeout = socket.getdefaulttimeout()
    try:
        import jpype
        from sutime import SUTime
    except ImportError:
        raise NerppError(_INSTALL) from None
    finally:
        socket.setdefaulttimeout(timeout)  # importing the package sets it for the whole process
    jars = sorted(jar_folder().glob("*.jar"))
    remedy = "Run `nerpp sutime-jars`."
    if not any("sutime-python" in jar.name for jar in jars):
        raise NerppError(f"SUTime's jars are not in {jar_folder()}. {remedy}")
    try:
        for jar in jars:
            jpype.addClassPath(jar)
        if not jpype.isJVMStarted():
            jpype.startJVM(*_JVM_FLAGS, convertStrings=False, interrupt=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise NerppError(
            f"No JVM could be started ({error}). Install Java, or set JAVA_HOME."
        ) from None
    try:
        with warnings.catch_warnings():  # the package calls a deprecated part of JPype
            warnings.simplefilter("ignore")
            return SUTime(jars=str(jar_folder()), jvm_started=True)
    except (RuntimeError, SystemExit) as error:
        raise NerppError(f"SUTime did not load ({str(error)[:200]}). {remedy}") from None


def stated(one: str, other: str, phrase: str) -> list[str]:
    """Keep the fields on which two answers, for different reference dates, agree.

    >>> stated("2012-02-10T09:00", "2024-09-20T09:00", "Friday at 9am")
    ['XXXX-XX-XXT09:00', 'XXXX-WXX-5']
    """
    (day, _, time), (other_day, _, other_time) = one.partition("T"), other.partition("T")
    clock = f"T{time}" if time and time == other_time else ""
    first, second = _DATE.fullmatch(day), _DATE.fullmatch(other_day)
    if not first or not second:
        return [clock] if clock and not day else []
    year, month, number, rest = (
        a if a == b else "X" * len(a or "")
        for a, b in zip(first.groups(), second.groups(), strict=True)
    )
    year = year if year and year.strip("X") else "XXXX"
    fields = "-".join(filter(None, (year, month, number))) + (
        rest if rest and rest[0] == "-" else ""
    )
    named = [
        i for i, name in enumerate(WEEKDAYS, 1) if re.search(rf"\b{name[:3]}(?!th)", phrase.lower())
    ]
    return [fields + clock, *(f"XXXX-WXX-{weekday}" for weekday in named[:1])]
