import { expect, it } from 'vitest';
import { tierOf } from '../../support/alignment.ts';
import { hasShared, speechSet } from '../../support/shared.ts';
import { prevoicings, voiceOnsets } from '../../support/voice-onsets.ts';

const shareOf = (items, holds) => items.filter(holds).length / items.length;

it.skipIf(!hasShared)(
  'is within 10 ms of the labellers’ for nine voiceless stops in ten, and is never negative',
  async () => {
    const all = await voiceOnsets([...speechSet('english', 'dev'), ...speechSet('german', 'dev')], (one) =>
      tierOf(one),
    );
    const voiceless = all.filter(({ isVoiced }) => !isVoiced);
    expect(shareOf(voiceless, ({ isNear }) => isNear)).toBeGreaterThan(0.9);
    expect(voiceless.filter(({ vot }) => !(vot > 0))).toEqual([]);
  },
);

it.skipIf(!hasShared)('tells prevoiced, plain and aspirated stops apart at the start of a word', async () => {
  const all = await prevoicings(speechSet('wordlists', 'dev'));
  expect(
    shareOf(
      all.filter(({ isVoiced }) => isVoiced),
      ({ vot }) => vot < -0.02,
    ),
  ).toBeGreaterThan(0.5);
  expect(
    shareOf(
      all.filter(({ isAspirated, isVoiced }) => isAspirated && !isVoiced),
      ({ vot }) => vot > 0.04,
    ),
  ).toBeGreaterThan(0.85);
  expect(
    shareOf(
      all.filter(({ isAspirated, isVoiced }) => !isAspirated && !isVoiced),
      ({ vot }) => vot > 0 && vot < 0.05,
    ),
  ).toBeGreaterThan(0.7);
});
