"""The `nerpp` command. Its modules import their work lazily, so that `--help` is instant."""

from __future__ import annotations

import logging
import os
import signal
import sys
from importlib.metadata import entry_points
from typing import NoReturn

import click

from nerpp.cli.convert import convert_command
from nerpp.cli.data import data_command, jars_command
from nerpp.cli.evaluate import eval_command
from nerpp.cli.parse import concepts_command, parse_command
from nerpp.cli.serve import serve_command
from nerpp.cli.train import train_command
from nerpp.cli.view import view_command
from nerpp.errors import NerppError
from nerpp.io.process import claim_process

_PLUGINS = "nerpp.commands"


class _Commands(click.Group):
    """The built-in commands, and those that other packages declare."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted({*self.commands, *entry_points(group=_PLUGINS).names})

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        plugins = () if cmd_name in self.commands else entry_points(group=_PLUGINS, name=cmd_name)
        return next((plugin.load() for plugin in plugins), self.commands.get(cmd_name))


@click.group(
    cls=_Commands,
    commands=[
        parse_command,
        concepts_command,
        train_command,
        eval_command,
        view_command,
        serve_command,
        convert_command,
        data_command,
        jars_command,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="nerpp")
def cli() -> None:
    """Parse English to AMR, align and score graphs, and train models."""


class _Terminated(BaseException):
    """Unwinds the stack on SIGTERM, so that temporary files and workers are cleaned up."""


def _terminate(*_: object) -> NoReturn:
    raise _Terminated


def main() -> NoReturn:
    """Run a command, and turn every expected fault into a short message and an exit code."""
    log = logging.getLogger("nerpp")
    log.addHandler(logging.StreamHandler())
    log.setLevel(logging.INFO)
    logging.getLogger("penman").setLevel(logging.ERROR)
    signal.signal(signal.SIGTERM, _terminate)
    claim_process()
    try:
        with cli.make_context("nerpp", sys.argv[1:]) as context:
            sys.exit(cli.invoke(context) or 0)
    except click.exceptions.Exit as end:
        sys.exit(end.exit_code)
    except click.ClickException as error:
        error.show()
        sys.exit(2)
    except NerppError as error:
        _stop(str(error), 2)
    except KeyboardInterrupt:
        _stop("interrupted.", 130)
    except _Terminated:
        _stop("terminated.", 143)
    except BrokenPipeError:
        _stop("the reader closed the pipe.", 141)
    except MemoryError:
        _stop("out of memory. Free some, or use less data or fewer --jobs.", 2)
    except OSError as error:
        _stop(f"{error}. Check the free space and the permissions.", 2)


def _stop(message: str, code: int) -> NoReturn:
    try:
        sys.stdout.flush()
    except OSError:  # or Python would fail again, and noisily, when it flushes at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    for line in (message, *getattr(sys.exception(), "__notes__", ())):
        logging.getLogger("nerpp").error("nerpp: %s", line)
    sys.exit(code)
