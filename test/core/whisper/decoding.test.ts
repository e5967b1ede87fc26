import { describe, expect, it } from 'vitest';
import { decode, loopPeriod } from '../../../core/whisper/decode.ts';
import { recogniseUtterances } from '../../../core/whisper/drafting.ts';
import { whisperCodeOf } from '../../../core/whisper/languages.ts';
import { placeWords } from '../../../core/whisper/recognise.ts';
import { packWindows, windowSamples } from '../../../core/whisper/windows.ts';

const times = (count: number, ids: number[]) => Array(count).fill(ids).flat();
const spans = (count: number, seconds: number) =>
  Array.from({ length: count }, (_, i) => ({ start: 100 * i, end: 100 * i + seconds }));

describe('a loop', () => {
  it('is told from a word that a person repeats', () => {
    expect(loopPeriod([1, 2, ...times(6, [7, 8])])).toBeUndefined();
    expect(loopPeriod([1, 2, ...times(12, [7, 8])])).toBe(2);
    const sentence = Array.from({ length: 15 }, (_, i) => i);
    expect([2, 3].map((count) => loopPeriod(times(count, sentence)))).toEqual([undefined, 15]);
  });

  /** A decoder that says 1 2 3 2 3 2 3 for ever, and whose second choice after 3 is 4, and then the end. */
  const END = 5;
  const looping = {
    vocabulary: { end: END, suppressed: [], alignmentHeads: [[0, 0]], tokensOf: () => [] },
    whisper: {
      config: { mostTokens: 448, decoder: { layers: 1, heads: 1 } },
      async advance(_, tokens: number[]) {
        const logits = new Float32Array(END + 1);
        logits[4] = 5;
        logits[[1, 2, 3, 2, END][tokens.at(-1)]] = 9;
        return { logits, attention: [{ data: new Float32Array(1500), dims: [1, 1, 1, 1500] }] };
      },
    },
  };

  it('stops the decoder, or is left by the next best token after one round', async () => {
    const options = { opening: [0], mostTokens: 200 };
    expect((await decode(looping, {}, options)).ranOn).toBe(true);
    const { tokens, ranOn } = await decode(looping, {}, { ...options, leavesLoops: true });
    expect([tokens.map(({ id }) => id), ranOn]).toEqual([[1, 2, 3, 4], false]);
  });
});

describe('the utterances of a speaker', () => {
  async function recognised(utterances, hear: (starts: number[]) => (string | undefined)[] | 'loop') {
    const [windows, retries, texts] = [[], [], new Map()];
    const recognise = async (window, isRetry) => {
      retries.push(isRetry);
      windows.push(window.map(({ stretch }) => stretch.start));
      const heard = hear(windows.at(-1));
      const words = window.map((_, i) => (heard !== 'loop' && heard[i] ? [{ text: heard[i], logChance: 0 }] : []));
      return { words, ranOn: heard === 'loop', noSpeech: 0 };
    };
    for await (const done of recogniseUtterances(utterances, recognise))
      for (const { start, words } of done)
        texts.set(start, [...(texts.get(start) ?? []), ...words.map(({ text }) => text)]);
    return { windows, retries, texts: Object.fromEntries(texts) };
  }

  it('are decoded again in halves where a window loops', async () => {
    const { windows, texts } = await recognised(spans(4, 1), (starts) =>
      starts.length > 2 ? 'loop' : starts.map(String),
    );
    expect(windows).toEqual([
      [0, 100, 200, 300],
      [0, 100],
      [200, 300],
    ]);
    expect(texts).toEqual({ 0: ['0'], 100: ['100'], 200: ['200'], 300: ['300'] });
  });

  it('share a later window if they were skipped, and are tried only twice', async () => {
    const text = 'words that are enough for nine seconds';
    const { windows, texts } = await recognised(spans(6, 9), (starts) =>
      starts.map((start) => (start === 400 || (start === 100 && starts[0] === 0) ? undefined : text)),
    );
    expect(windows).toEqual([
      [0, 100, 200],
      [300, 400, 500],
      [100, 400],
    ]);
    expect([texts[100], texts[400]]).toEqual([[text], []]);
  });

  it('are tried again with no prompt, and then in halves, if a whole window is skipped', async () => {
    const { windows, texts, retries } = await recognised(spans(4, 6), (starts) =>
      starts.map(() => (starts.length > 2 ? undefined : 'words enough for six seconds')),
    );
    expect([windows.map(({ length }) => length), retries]).toEqual([
      [4, 4, 2, 2],
      [false, true, true, true],
    ]);
    expect(Object.values(texts).map(({ length }) => length)).toEqual([1, 1, 1, 1]);
  });

  it('are cut if no window holds them, and joined again', async () => {
    const long = 'a '.repeat(60);
    const { windows, texts } = await recognised(spans(1, 50), (starts) => starts.map((start) => long + start));
    expect([windows, texts]).toEqual([[[0], [25]], { 0: [`${long}0`, `${long}25`] }]);
  });
});

it('gives each word to the stretch that it attends to, and keeps the words in order', () => {
  const [window] = packWindows(spans(3, 2));
  const at = (seconds: number) => ({
    text: ' word',
    tokens: [{ attention: new Float32Array(1500).fill(0.1, 50 * seconds, 50 * seconds + 10) }],
  });
  // The third word looks far ahead, and the middle stretch has no word.
  expect(placeWords([0, 1, 5, 1, 1.5, 5, 6].map(at), window)).toEqual([0, 0, 0, 0, 0, 2, 2]);
});

it('packs nothing but the stretches into a window', () => {
  const source = { read: (start: number, length: number) => new Float32Array(length).fill(start > 0 ? 0.5 : -0.5) };
  const samples = windowSamples(source, packWindows(spans(2, 1))[0]);
  expect([0.5, 1.15, 1.8, 3].map((time) => samples[16000 * time])).toEqual([-0.5, 0, 0.5, 0]);
});

it('knows a language by any of its codes', () => {
  const codes = ['en', 'zh', 'no', 'jw', 'tl', 'pt', 'de'];
  const given = ['en-gb', 'cmn', 'nb', 'jv', 'fil', 'pt-br', 'deu', 'qu'];
  expect(given.map((language) => whisperCodeOf(language, codes))).toEqual([...codes, undefined]);
});
