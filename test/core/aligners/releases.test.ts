import { expect, it } from 'vitest';
import { narrowStops } from '../../../core/aligners/releases.ts';
import { isClosure } from '../../../core/annotation/closures.ts';
import { withSpeech } from '../../../main/files/speech.ts';
import { networkFor } from '../../../main/operations/align/align-input.ts';
import { hasShared, speechSet } from '../../support/shared.ts';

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
  expect(share('unreleased')).toBeGreaterThan(0.5);
  expect(share('initial')).toBeGreaterThan(0.9);
});
