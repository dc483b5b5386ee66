"""Take over an encoder of the BERT or RoBERTa family from Hugging Face, or from a folder.

transformers reads its configuration, its weights and its tokeniser. The weights then move into
`Encoder`, whose layers are those that the 8-bit export and every stored model know.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import torch

from nerpp.errors import NerppError
from nerpp.frontend.pieces import SpecialPieces, WordPieces
from nerpp.training.neural.encoder import Encoder, Sizes

_BERT_FAMILY = ("bert",)
_ROBERTA_FAMILY = ("roberta", "xlm-roberta", "camembert")
_REMEDY = "Name a Hugging Face model such as FacebookAI/roberta-base, or a folder that holds one."


def check_encoder(name: str) -> Any:
    """Give an encoder's configuration, or refuse an encoder that `Encoder` cannot compute."""
    from transformers import AutoConfig

    try:
        config = AutoConfig.from_pretrained(name, trust_remote_code=False)
    except (OSError, ValueError) as error:
        raise NerppError(_cannot_load(name, error)) from None
    if config.model_type not in (*_BERT_FAMILY, *_ROBERTA_FAMILY):
        raise NerppError(
            f"{name} is of the type {config.model_type}, not BERT or RoBERTa. {_REMEDY}"
        )
    positions = config.to_dict().get("position_embedding_type", "absolute")
    if config.hidden_act != "gelu" or positions != "absolute":
        raise NerppError(f"{name} lacks the usual GELU or absolute positions. {_REMEDY}")
    return config


def load_encoder(name: str) -> Encoder:
    """Load an encoder with its own tokeniser."""
    from transformers import AutoModel, AutoTokenizer

    config = check_encoder(name)
    try:
        tokenizer = AutoTokenizer.from_pretrained(name, trust_remote_code=False)
        with _quietly():
            model = AutoModel.from_pretrained(name, trust_remote_code=False)
    except (OSError, ValueError) as error:
        raise NerppError(_cannot_load(name, error)) from None
    embeddings = model.embeddings
    first_position = config.pad_token_id + 1 if config.model_type in _ROBERTA_FAMILY else 0
    positions = embeddings.position_embeddings.weight[first_position:]
    sizes = Sizes(
        width=config.hidden_size,
        depth=config.num_hidden_layers,
        heads=config.num_attention_heads,
        hidden=config.intermediate_size,
        positions=len(positions),
        epsilon=config.layer_norm_eps,
    )
    encoder = Encoder(_word_pieces(name, tokenizer), config.vocab_size, sizes)
    with torch.no_grad():
        encoder.pieces.weight.copy_(embeddings.word_embeddings.weight)
        encoder.positions.weight.copy_(positions + embeddings.token_type_embeddings.weight[0])
    encoder.norm.load_state_dict(embeddings.LayerNorm.state_dict())
    for ours, theirs in zip(encoder.layers, model.encoder.layer, strict=True):
        _copy_layer(theirs, ours)
    return encoder


@contextmanager
def _quietly() -> Iterator[None]:
    """transformers reports the heads that are missing or unused; none of them matters here."""
    from transformers import logging

    before = logging.get_verbosity()
    logging.set_verbosity_error()
    try:
        yield
    finally:
        logging.set_verbosity(before)


def _word_pieces(name: str, tokenizer: Any) -> WordPieces:
    special = SpecialPieces(
        first=tokenizer.cls_token_id,
        last=tokenizer.sep_token_id,
        unknown=tokenizer.unk_token_id,
        mask=tokenizer.mask_token_id,
    )
    has_words = len(tokenizer) > len(tokenizer.all_special_ids)
    if None in special or not tokenizer.is_fast or not has_words:
        raise NerppError(f"{name} has no usable tokeniser. Save it there with `save_pretrained`.")
    return WordPieces(tokenizer.backend_tokenizer.to_str(), special)


def _copy_layer(theirs: Any, ours: Any) -> None:
    attention = theirs.attention.self
    projections = attention.query, attention.key, attention.value
    ours.query_key_value.load_state_dict(
        {
            "weight": torch.cat([projection.weight for projection in projections]),
            "bias": torch.cat([projection.bias for projection in projections]),
        }
    )
    ours.merge.load_state_dict(theirs.attention.output.dense.state_dict())
    ours.attention_norm.load_state_dict(theirs.attention.output.LayerNorm.state_dict())
    ours.widen.load_state_dict(theirs.intermediate.dense.state_dict())
    ours.narrow.load_state_dict(theirs.output.dense.state_dict())
    ours.output_norm.load_state_dict(theirs.output.LayerNorm.state_dict())


def _cannot_load(name: str, error: Exception) -> str:
    cause = str(error).partition("\n")[0][:200]
    return f"The encoder {name} cannot be loaded: {cause} {_REMEDY}"
