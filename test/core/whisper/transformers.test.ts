// Each stage of Whisper against the `transformers` library.
import { readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { decode } from '../../../core/whisper/decode.ts';
import { logMel } from '../../../core/whisper/log-mel.ts';
import { Whisper } from '../../../core/whisper/whisper.ts';
import { openCheckpoint, readVocabulary } from '../../../main/models/checkpoint.ts';
import { onnxRuntime } from '../../../main/models/runtime.ts';
import { storedModel } from '../../../main/models/store.ts';
import { hasTiny, TINY } from '../../support/models.ts';
import { scratch } from '../../support/scratch.ts';
import { hasShared, joinedSpeech } from '../../support/shared.ts';
import { askPeer, hasPeer } from '../../support/whisper-peer.ts';
import { wordErrorRate } from '../../support/word-errors.ts';

const floatsIn = (path: string) => new Float32Array(Uint8Array.from(readFileSync(path)).buffer);

/** The size of the difference, against that of the peer's values. */
function relativeError(ours: Float32Array, theirs: Float32Array): number {
  expect(ours.length).toBe(theirs.length);
  const squares = (of: (value: number, i: number) => number) => theirs.reduce((sum, x, i) => sum + of(x, i) ** 2, 0);
  return Math.sqrt(squares((x, i) => x - ours[i]) / squares((x) => x));
}

async function stagesOf(folder: string, at, samples: Float32Array, tokens: number[], precision) {
  const { config, tensors, close } = openCheckpoint(folder);
  onTestFinished(close);
  const whisper = new Whisper(config, tensors, onnxRuntime(at('graphs')), precision);
  const { output } = await whisper.encode(samples);
  const begun = await whisper.begin(output);
  // In two steps, so that the keys and values that are kept are tested too.
  const { logits } = await whisper.advance(await whisper.advance(begun, tokens.slice(0, -1)), tokens.slice(-1));
  const ours = { mel: logMel(samples, config.melBands), encoded: output, logits };
  const errors = Object.entries(ours).map(([name, values]) => [name, relativeError(values, floatsIn(at(name)))]);
  return { whisper, begun, errors: Object.fromEntries(errors) };
}

describe.skipIf(!hasPeer || !hasShared)('beside transformers', () => {
  it.skipIf(!hasTiny)('whisper-tiny has the same log-mel, encoder and tokens', async () => {
    const [at, { folder }, { samples }] = [scratch(), await storedModel(TINY), await joinedSpeech(20)];
    const vocabulary = readVocabulary(folder);
    const opening = vocabulary.opening('en');
    const write = [' Ngũgĩ wa Thiong’o, 東京, naïve 42'];
    const theirs = askPeer(at(), [samples], { folder, stages: at(), tokens: opening, language: 'en', write });
    expect(write.map((text) => vocabulary.tokensOf(text))).toEqual(theirs.written);
    const decoded = async ({ whisper, begun }) =>
      (await decode({ whisper, vocabulary }, begun, { opening, mostTokens: 200 })).tokens.map(({ id }) => id);

    const floats = await stagesOf(folder, at, samples, opening, 'floats');
    for (const error of Object.values(floats.errors)) expect(error).toBeLessThan(1e-3);
    expect(theirs.tokens[0].length).toBeGreaterThan(40);
    expect(await decoded(floats)).toEqual(theirs.tokens[0]);
    expect(vocabulary.textOf(theirs.tokens[0])).toBe(theirs.texts[0]);

    const bytes = await stagesOf(folder, at, samples, opening, 'bytes');
    expect(bytes.errors.encoded).toBeLessThan(0.15);
    expect(wordErrorRate([[theirs.texts[0], vocabulary.textOf(await decoded(bytes))]])).toBeLessThan(0.15);
  });

  it.each(['float16', 'bfloat16'])(
    'a checkpoint of other sizes, in shards of %s, has the same outputs',
    async (type) => {
      const [at, { samples }, tokens] = [scratch(), await joinedSpeech(30), [1, 17, 99, 5]];
      const config = {
        ...{ d_model: 96, num_mel_bins: 128, vocab_size: 200, init_std: 0.1 },
        ...{ encoder_layers: 3, encoder_attention_heads: 3, encoder_ffn_dim: 200 },
        ...{ decoder_layers: 2, decoder_attention_heads: 2, decoder_ffn_dim: 130 },
        ...{ pad_token_id: 0, bos_token_id: 0, eos_token_id: 0, decoder_start_token_id: 1 },
      };
      askPeer(at(), [samples], { folder: at('model'), invent: { config, type }, stages: at(), tokens });
      expect(readFileSync(at('model/model.safetensors.index.json'), 'utf8')).toContain('00002');
      const { errors } = await stagesOf(at('model'), at, samples, tokens, 'floats');
      for (const error of Object.values(errors)) expect(error).toBeLessThan(1e-3);
    },
  );
});
