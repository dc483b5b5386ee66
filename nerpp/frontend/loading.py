"""The front end that a model was trained on."""

from __future__ import annotations

from pathlib import Path
from typing import Protocol

from nerpp.amr.sentence import Sentence, Tokens
from nerpp.errors import ModelError
from nerpp.frontend.bundled import BundledFrontEnd
from nerpp.frontend.foreign import ForeignFrontEnd
from nerpp.model.storage import FRONT_END, Model


class FrontEnd(Protocol):
    """Turns tokens into an analysed sentence."""

    def analyse(self, tokens: Tokens) -> Sentence: ...


def front_end_of(model: Model, pipeline: str | None = None) -> FrontEnd:
    """Load a model's own front end, or the spaCy pipeline that it was trained on.

    A model may not make this process import a package or read a folder on its own authority. So
    it gets only an installed spaCy pipeline, unless the caller names another one in `pipeline`.
    """
    recorded = model.manifest.get("pipeline")
    if recorded is None:
        if pipeline is not None:
            raise ModelError(f"{model.folder} has its own front end. Leave out --pipeline.")
        return model.load(FRONT_END, BundledFrontEnd)
    if pipeline is None:
        from spacy.util import get_installed_models

        if recorded not in get_installed_models() or Path(recorded).exists():
            raise ModelError(
                f"{model.folder} was trained on the spaCy pipeline {recorded!r}, which is not an "
                "installed package. Install it, or give its folder with --pipeline."
            )
    return ForeignFrontEnd(pipeline or recorded)
