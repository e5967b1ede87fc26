"""The `transformers` library as a peer. It takes one request as JSON, and answers in JSON. Sound is raw floats at 16 kHz."""
import json
import sys
import time

import numpy
import torch
from transformers import WhisperConfig, WhisperFeatureExtractor, WhisperForConditionalGeneration, WhisperTokenizer

request = json.load(sys.stdin)
folder = request["folder"]
torch.set_num_threads(1)
torch.set_grad_enabled(False)

if "invent" in request:
    torch.manual_seed(1)
    invented = WhisperForConditionalGeneration(WhisperConfig(**request["invent"]["config"]))
    invented.to(getattr(torch, request["invent"]["type"])).save_pretrained(folder, max_shard_size="1MB")

model = WhisperForConditionalGeneration.from_pretrained(folder).float().eval()
extractor = WhisperFeatureExtractor(feature_size=model.config.num_mel_bins)


def mel_of(path):
    return extractor(numpy.fromfile(path, numpy.float32), sampling_rate=16000, return_tensors="pt").input_features


answer = {}
if "stages" in request:
    mel = mel_of(request["sounds"][0])
    encoded = model.model.encoder(mel).last_hidden_state
    logits = model(mel, decoder_input_ids=torch.tensor([request["tokens"]])).logits[0, -1]
    for name, values in [("mel", mel), ("encoded", encoded), ("logits", logits)]:
        values.contiguous().numpy().tofile(f"{request['stages']}/{name}")

if "language" in request:
    tokenizer = WhisperTokenizer.from_pretrained(folder)
    began = time.process_time()
    made = [model.generate(mel_of(path), language=request["language"], task="transcribe")[0] for path in request["sounds"]]
    answer["cpuSeconds"] = time.process_time() - began
    answer["tokens"] = [[token for token in each.tolist() if token < tokenizer.eos_token_id] for each in made]
    answer["texts"] = [tokenizer.decode(each) for each in answer["tokens"]]
    answer["written"] = [tokenizer.encode(text, add_special_tokens=False) for text in request.get("write", [])]

if "ggml" in request:
    from whisper_ggml import write_ggml

    write_ggml(request["ggml"], model, extractor, folder)

json.dump(answer, sys.stdout)
