import json

import pytest

from nerpp import read_bank
from nerpp.training.corpora.splits import data_folder


@pytest.fixture(scope="session")
def leamr_files():
    """LEAMR's gold alignments, by layer."""
    folder, layers = data_folder() / "alignments", ("subgraph", "relation", "reentrancy")
    return {layer: folder / f"leamr_dev.{layer}_alignments.gold.json" for layer in layers}


@pytest.fixture(scope="session")
def leamr_bank(leamr_files):
    """The text of the graphs that they align."""
    ids = json.loads(leamr_files["subgraph"].read_text("utf-8"))
    bank = read_bank(data_folder() / "little-prince" / "amr-bank-struct-v3.0.txt")
    return "\n\n".join(str(record) for record in bank if record.id in ids)
