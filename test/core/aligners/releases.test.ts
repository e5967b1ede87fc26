import { expect, it } from 'vitest';
import { narrowStops } from '../../../core/aligners/releases.ts';
import { isClosure } from '../../../core/annotation/closures.ts';
import { sourceOf } from '../../../core/audio/signal.ts';
import { withSpeech } from '../../../main/files/speech.ts';
import { networkFor } from '../../../main/operations/align/request.ts';
import { hasShared, speechSet } from '../../support/shared.ts';
import { speak } from '../../support/synthetic-speech.ts';

it.skipIf(!hasShared)('treats the stops of real speech as its labellers did', async () => {
  const outcomes: { theirs: string; ours: string; error: number }[] = [];
  for (const { audioPath, annotation } of speechSet('english', 'dev')) {
    const [phones, segments] = ['phones', 'segments'].map(
      (tier) => annotation.tiers.find(({ name }) => name === tier).items,
    );
    const stops = await withSpeech({ audioPath }, ({ source }) => narrowStops(source, phones, networkFor({})));
    for (const [i, { start, end }] of [...phones.entries()].filter(([, { text }]) => /^[ptkbdɡ]/.test(text))) {
      const [first, stop] = [segments, stops].map((all) => all.find((each) => each.start === start));
      const whole = phones[i - 1]?.text ? 'whole' : 'initial';
      outcomes.push({
        theirs: isClosure(first.text) ? (first.end < end ? 'split' : 'unreleased') : whole,
        ours: stop ? (stop.release ? 'split' : 'unreleased') : whole,
        error: Math.abs(stop?.release?.time - first.end),
      });
    }
  }
  const share = (kind: string, holds = ({ ours }) => ours === kind) => {
    const own = outcomes.filter(({ theirs }) => theirs === kind);
    return own.filter(holds).length / own.length;
  };
  expect(share('split', ({ error }) => error <= 0.01)).toBeGreaterThan(0.85);
  expect(share('unreleased')).toBeGreaterThan(0.6);
  expect(share('initial')).toBeGreaterThan(0.9);
});

it('splits a stop after a pause only if its closure is voiced', async () => {
  const { signal, phones } = await speak('day');
  const [stop, vowel] = phones.filter(({ text }) => text !== '');
  const burst = signal.samples.findIndex((sample) => Math.abs(sample) > 0.02) / signal.sampleRate;
  const start = burst - 0.08;
  const stopsIn = (samples: Float32Array, text = stop.text) =>
    narrowStops(
      sourceOf({ ...signal, samples }),
      [{ start: 0, end: start, text: '' }, { start, end: stop.end, text }, vowel],
      networkFor({}),
    );
  const prevoiced = signal.samples.map((sample, i) => {
    const time = i / signal.sampleRate;
    return time >= start && time < burst ? sample + 0.05 * Math.sin(2 * Math.PI * 110 * time) : sample;
  });
  expect(stopsIn(prevoiced).map(({ release }) => Math.abs(release.time - burst) <= 0.01)).toEqual([true]);
  expect([stopsIn(signal.samples), stopsIn(prevoiced, 't')]).toEqual([[], []]);
});
