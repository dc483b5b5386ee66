"""`train --encoder`, with a tiny encoder of each family."""

import subprocess
import sys

import numpy as np
import pytest

import nerpp
from nerpp.model.storage import Model
from tests.helpers import FARM, needs_extra, run

pytestmark = [pytest.mark.slow, needs_extra("neural", "transformers")]

SENTENCES = [record.sentence for record in nerpp.read_bank(FARM)]
SIZES = {"hidden_size": 32, "num_hidden_layers": 2, "num_attention_heads": 2}


@pytest.fixture(params=["Bert", "Roberta"])
def encoder(request, tmp_path):
    import torch
    import transformers

    family, folder = request.param, tmp_path / "encoder"
    tokenizer = getattr(transformers, f"{family}Tokenizer")()
    tokenizer = tokenizer.train_new_from_iterator(SENTENCES, 400, show_progress=False)
    tokenizer.save_pretrained(folder)
    config = getattr(transformers, f"{family}Config")(
        vocab_size=len(tokenizer),
        intermediate_size=48,
        max_position_embeddings=66,
        pad_token_id=tokenizer.pad_token_id,
        initializer_range=0.2,
        **SIZES,
    )
    torch.manual_seed(0)
    transformers.AutoModel.from_config(config).save_pretrained(folder)
    return folder


def test_the_encoder_computes_what_transformers_does(encoder):
    import torch
    from transformers import AutoModel

    from nerpp.training.neural.pretrained import load_encoder

    ours, words = load_encoder(str(encoder)).eval(), ["The", "farmer", "unzipped", "it", "."]
    pieces = ours.word_pieces.encode(words, [True] * len(words))
    with torch.no_grad():
        states = AutoModel.from_pretrained(encoder)(torch.tensor([pieces.ids]))[0][0]
        wanted = [rows.mean(0) for rows in states[1:-1].split(pieces.counts)]
        assert np.allclose(ours([(words, [True] * len(words))])[0], torch.stack(wanted), atol=1e-4)


def test_a_model_on_another_encoder_learns_and_parses_without_torch(encoder, tmp_path):
    smatch = nerpp.train(FARM, tmp_path / "model", encoder=encoder, dev=FARM)
    assert smatch > 0.4
    assert Model.open(tmp_path / "model").read("front-end")["sizes"]["hidden"] == 48
    code = (
        "import sys; sys.modules['torch'] = sys.modules['transformers'] = None; import nerpp;"
        "result = nerpp.load(sys.argv[1])('The farmer saw a cow and ' * 30);"
        "print(result.error, len(result.fragments) > 30)"
    )
    parsed = subprocess.check_output([sys.executable, "-c", code, tmp_path / "model"], text=True)
    assert parsed == "None True\n"


def test_a_new_encoder_starts_near_the_vectors_that_its_heads_know(encoder, farm):
    from nerpp.training.neural.tuning import Start

    start = Start.grafted(str(encoder), Model.open(), "mscg-neural")
    ours, guidance, batch = start.front_end.encoder, start.guidance, farm.examples
    forms = [(example.sentence.words, example.sentence.spaces) for example in batch]
    unprepared = guidance.loss(ours(forms), batch, epoch=0)
    guidance.prepare(ours, [batch])
    assert guidance.loss(ours(forms), batch, epoch=0) < 0.7 * unprepared
    assert guidance.loss(ours(forms), batch, epoch=7) == 0


def test_conventions_are_learned_above_frozen_layers(encoder):
    import torch

    from nerpp.training.neural.pretrained import load_encoder
    from nerpp.training.neural.slimming import Slimming, slim

    ours, conventions = load_encoder(str(encoder)), torch.zeros(1, 32, requires_grad=True)
    slim(ours, Slimming(frozen_depth=1), [])
    ours([(["It", "froze"], [True, False])], conventions)[..., 0].sum().backward()
    learning = [name for name, weight in ours.named_parameters() if weight.grad is not None]
    assert {name[:8] for name in learning} == {"layers.1"}
    assert conventions.grad.any()


def test_a_slimmed_encoder_keeps_its_useful_units_and_is_exported_as_it_trains():
    import torch

    from nerpp.frontend.bundled import BundledFrontEnd
    from nerpp.frontend.tokenizer import tokenize
    from nerpp.training.neural.export import export_front_end, import_front_end
    from nerpp.training.neural.slimming import Slimming, slim

    network = import_front_end(Model.open().read("front-end")).eval()
    encoder, half = network.encoder, network.encoder.sizes.hidden // 2
    batch = [tokenize("The unzipped Quetzalcoatl snored."), tokenize("It froze")]
    forms = [(tokens.words, tokens.spaces) for tokens in batch]
    with torch.no_grad():
        for layer in encoder.layers:
            layer.narrow.weight[:, ::2] = 0
    before = encoder(forms)
    slim(encoder, Slimming(hidden=half), [before[..., 0].sum()])
    assert encoder.layers[0].widen.weight.shape[0] == half
    assert torch.allclose(encoder(forms), before, atol=0.05)

    slim(encoder, Slimming(piece_depth=1), [])
    exported = BundledFrontEnd(export_front_end(network, []))
    for tokens, wanted in zip(batch, encoder(forms).detach(), strict=True):
        vectors = exported.analyse(tokens).vectors
        assert np.corrcoef(vectors.ravel(), wanted[: len(vectors)].ravel())[0, 1] > 0.98
    assert len(exported.analyse(tokenize("Quetzalcoatl snored and " * 60)).vectors) == 180


def test_an_encoder_of_another_family_is_refused_at_once(tmp_path):
    from transformers import GPT2Config

    GPT2Config().save_pretrained(tmp_path / "gpt")
    refused = run("train", FARM, "-o", tmp_path / "m", "--encoder", tmp_path / "gpt", code=2)
    assert "not BERT or RoBERTa" in refused.stderr
