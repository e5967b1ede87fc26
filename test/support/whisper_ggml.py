"""Writes a checkpoint in the format of whisper.cpp, with weights of 16 bits, so that the two can be timed on one model."""
import json
import struct

RENAMED = [
    ("model.", ""), (".layers.", ".blocks."), ("self_attn_layer_norm", "attn_ln"), ("encoder_attn_layer_norm", "cross_attn_ln"),
    ("self_attn", "attn"), ("encoder_attn", "cross_attn"), ("q_proj", "query"), ("k_proj", "key"), ("v_proj", "value"),
    ("out_proj", "out"), ("final_layer_norm", "mlp_ln"), ("fc1", "mlp.0"), ("fc2", "mlp.2"),
    ("encoder.layer_norm", "encoder.ln_post"), ("decoder.layer_norm", "decoder.ln"),
    ("embed_positions.weight", "positional_embedding"), ("embed_tokens", "token_embedding"),
]
SHOWN = [*range(33, 127), *range(161, 173), *range(174, 256)]
BYTE_OF = {chr(byte): byte for byte in SHOWN} | {chr(256 + i): byte for i, byte in enumerate(sorted(set(range(256)) - set(SHOWN)))}


def write_ggml(path, model, extractor, folder):
    c = model.config
    with open(f"{folder}/tokenizer.json", encoding="utf8") as file:
        vocabulary = json.load(file)["model"]["vocab"]
    with open(path, "wb") as out:
        def numbers(*values):
            out.write(struct.pack(f"<{len(values)}i", *values))

        numbers(0x67676D6C, c.vocab_size, c.max_source_positions, c.d_model, c.encoder_attention_heads, c.encoder_layers)
        numbers(c.max_target_positions, c.d_model, c.decoder_attention_heads, c.decoder_layers, c.num_mel_bins, 1)
        numbers(*extractor.mel_filters.T.shape)
        out.write(extractor.mel_filters.T.astype("float32").tobytes())
        numbers(len(vocabulary))
        for token in sorted(vocabulary, key=vocabulary.get):
            numbers(len(token))
            out.write(bytes(BYTE_OF[letter] for letter in token))
        for name, tensor in model.state_dict().items():
            if name == "proj_out.weight":
                continue
            for old, new in RENAMED:
                name = name.replace(old, new)
            is_half = tensor.dim() > 1 and "positional" not in name
            values = tensor.numpy().astype("float16" if is_half else "float32")
            shape = (len(values), 1) if "conv" in name and values.ndim == 1 else values.shape
            numbers(len(shape), len(name), int(is_half), *reversed(shape))
            out.write(name.encode() + values.tobytes())
