import { describe, expect, test } from 'vitest';
import { alignHmm } from '../../../core/aligners/hmm/aligner.ts';
import { accumulate } from '../../../core/aligners/hmm/baum-welch.ts';
import { alwaysSet, chooseSets, forcedErrors, trainHmm, trainVsmsf } from '../../../core/aligners/hmm/corpus.ts';
import { foldPhones } from '../../../core/aligners/hmm/folding.ts';
import { Mixture } from '../../../core/aligners/hmm/mixture.ts';
import { restarts } from '../../../core/aligners/hmm/restart.ts';
import { StateSums } from '../../../core/aligners/hmm/statistics.ts';
import { transitionType } from '../../../core/aligners/hmm/transitions.ts';
import { phoneIntervals } from '../../../core/aligners/transcript.ts';
import { pronouncedPhone, pronouncePhones } from '../../../core/aligners/transcript-to-phones.ts';
import { sourceOf } from '../../../core/audio/signal.ts';
import {
  HMM_WIDTH,
  type HmmModel,
  readModel,
  TRANSITION_CLASSES,
  type VsmsfModel,
  writeModel,
} from '../../../core/neural/model-file.ts';
import { edgeErrors, labelsOf, shareWithin } from '../../support/alignment.ts';
import { whiteNoise } from '../../support/noise.ts';
import { durationOf, type Spoken, speak, speakAll } from '../../support/synthetic-speech.ts';

const sentences = await speakAll();
const labelled = sentences
  .slice(0, 8)
  .map(({ signal, phones }) => ({ signal, phones: phones.map((phone) => ({ ...phone, ipa: phone.text })) }));
const single = trainHmm(labelled, { parameterisation: 'hfcc', gaussians: 1 });

function within20(model: HmmModel | VsmsfModel, speech: Spoken[] = sentences.slice(8), seconds = 0.02): number {
  const errors = speech.flatMap(({ signal, phones }) => {
    const { placed } = alignHmm(
      sourceOf(signal),
      pronouncePhones(labelsOf(phones)).transcript,
      { start: 0, end: durationOf(signal) },
      model,
    );
    return edgeErrors(phones, phoneIntervals(placed));
  });
  return shareWithin(errors, seconds);
}

/** Every way to give `parts` parts at least `least` of `total` frames each. */
function splits(total: number, parts: number, least: number): number[][] {
  if (parts === 1) return total >= least ? [[total]] : [];
  return Array.from({ length: Math.max(0, total - least + 1) }, (_, i) =>
    splits(total - least - i, parts - 1, least).map((rest) => [least + i, ...rest]),
  ).flat();
}

test('Baum-Welch gives the likelihood summed over every path, with and without an optional link', () => {
  const frames = { start: 0, step: 1, count: 6, width: HMM_WIDTH, values: whiteNoise(6 * HMM_WIDTH) };
  const learners = [0.3, -0.2, 0.1].map((mean) => ({
    stay: 0.6,
    mixture: new Mixture({
      stay: 0.6,
      weights: Float32Array.of(1),
      means: new Float32Array(HMM_WIDTH).fill(mean),
      variances: new Float32Array(HMM_WIDTH).fill(1),
    }),
    sums: new StateSums(1),
    mean,
  }));
  const density = (mean: number, frame: number) =>
    frames.values
      .subarray(frame * HMM_WIDTH, (frame + 1) * HMM_WIDTH)
      .reduce((product, x) => (product * Math.exp(-((x - mean) ** 2) / 2)) / Math.sqrt(2 * Math.PI), 1);
  const summed = (states: typeof learners) =>
    splits(6, states.length, 1).reduce((sum, lengths) => {
      const means = lengths.flatMap((length, i) => new Array(length).fill(states[i].mean));
      return (
        sum +
        means.reduce(
          (product, mean, frame) => product * density(mean, frame),
          0.4 ** states.length * 0.6 ** (6 - states.length),
        )
      );
    }, 0);
  const total = accumulate(
    learners.map((state, i) => ({ states: [state], optional: i === 0 })),
    frames,
    0,
    6,
  );
  expect(total).toBeCloseTo(Math.log(summed(learners) + summed(learners.slice(1))), 3);
  expect(learners.reduce((sum, { sums }) => sum + sums.total, 0)).toBeCloseTo(6, 3);
  expect(learners[2].sums.visits).toBeCloseTo(1, 3);
});

test('a restart finds what a search of every path from there does', () => {
  const free = [0, 0, 0, 0];
  const phones = [0, 1, 2].map((phone) => ({
    states: free.map((_, state) => whiteNoise(17, 4 * phone + state + 1)),
    stay: free,
    leave: free,
  }));
  const restart = restarts(phones, [0, 6, 12, 17]);
  for (const [phone, start] of [
    [0, 0],
    [1, 4],
    [1, 6],
    [1, 9],
  ]) {
    const states = phones.slice(phone).flatMap((one) => one.states);
    const scoreOf = (lengths: number[]) =>
      lengths
        .flatMap((length, i) => new Array(length).fill(states[i]))
        .reduce((sum, scores, i) => sum + scores[start + i], 0);
    const [best] = splits(17 - start, states.length, 1).sort((a, b) => scoreOf(b) - scoreOf(a));
    expect(restart(phone, start)).toBe(best.slice(0, 4).reduce((a, b) => a + b, start));
  }
});

describe("on a synthesiser's speech", () => {
  test('models trained on boundaries align other sentences, and survive the model file', () => {
    expect(within20(readModel(writeModel(single), 'm') as HmmModel)).toBeGreaterThan(0.78);
  });

  test('Gaussians are added only where there are frames for them', () => {
    const { set } = trainHmm(labelled, { parameterisation: 'plp', gaussians: 3 });
    const sizes = (label: string) =>
      set.phones.find((phone) => phone.label === label)?.states.map(({ weights }) => weights.length) ?? [];
    expect(Math.max(...sizes(''))).toBe(3);
    expect(sizes('aʊ')).toEqual([1, 1, 1, 1]);
    expect(within20({ method: 'hmm', set })).toBeGreaterThan(0.75);
  });

  test('a flat start finds the phones from their order alone', () => {
    const transcribed = sentences.map(({ signal, phones }) => ({
      signal,
      transcript: pronouncePhones(labelsOf(phones)).transcript,
    }));
    expect(
      within20(trainHmm(transcribed, { parameterisation: 'mfcc', gaussians: 1 }), sentences, 0.04),
    ).toBeGreaterThan(0.6);
  });

  test('phones that were never seen are aligned as their nearest', async () => {
    const unseen = await speak('a vision of cheese');
    expect(single.set.phones.map(({ label }) => label)).not.toContain('tʃ');
    expect(within20(single, [unseen], 0.03)).toBeGreaterThan(0.7);
  });

  test('VSMSF trains all seven sets and aligns with them', () => {
    const model = trainVsmsf(labelled.slice(0, 6), 1);
    expect(new Set(model.sets.map(({ parameterisation }) => parameterisation)).size).toBe(7);
    expect(within20({ ...model, choices: model.choices.map((_, type) => type % 7) })).toBeGreaterThan(0.7);
  });
});

test('a type of boundary goes to the set that is clearly best at it', () => {
  const type = transitionType('a', 'n');
  const even = new Array(49).fill(20);
  const specialist = {
    set: { ...single.set, parameterisation: 'sbc' as const },
    hits: even.map((_, i) => (i === type ? 40 : 15)),
  };
  const { sets, choices } = chooseSets([specialist, { set: single.set, hits: even }]);
  expect(choices.map((choice) => sets[choice].parameterisation)).toEqual(
    even.map((_, i) => (i === type ? 'sbc' : 'hfcc')),
  );
});

test('the plain best of equation 6 takes a lead of one, which the margin passes over', () => {
  const type = transitionType('a', 'n');
  const even = new Array(49).fill(20);
  const other = {
    set: { ...single.set, parameterisation: 'sbc' as const },
    hits: even.map((_, i) => (i === type ? 21 : 19)),
  };
  const chosen = (margin: boolean) => chooseSets([other, { set: single.set, hits: even }], margin).choices;
  expect([chosen(false), chosen(true)]).toEqual([even.map((_, i) => Number(i === type)), even.map(() => 0)]);
});

test('a restart goes any distance from the first alignment', () => {
  const free = [0, 0, 0, 0];
  const phones = [0, 1].map((phone) => ({
    states: free.map(() => Float32Array.from({ length: 400 }, (_, frame) => (frame < 350 === (phone === 0) ? 0 : -1))),
    stay: free,
    leave: free,
  }));
  expect(restarts(phones, [0, 50, 400])(0, 0)).toBe(350);
});

describe("TIMIT's phones", () => {
  // As its documentation lists them.
  const CLASSES = {
    STO: 'b d g p t k dx q bcl dcl gcl pcl tcl kcl',
    AFF: 'jh ch',
    FRI: 's sh z zh f th v dh',
    NAS: 'm n ng em en eng nx',
    GLI: 'l r w y hh hv el',
    VOW: 'iy ih eh ey ae aa aw ay ah ao oy ow uh uw ux er ax ix axr ax-h',
    SIL: 'pau epi h#',
  };
  const timed = (labels: string) =>
    labels.split(' ').map((label, i) => ({ start: i, end: i + 1, ...pronouncedPhone(label, 'arpabet') }));

  test.each(Object.entries(CLASSES))('are in the class %s', (name, labels) => {
    expect(timed(labels).map(({ ipa }) => TRANSITION_CLASSES[transitionType('', ipa) % 7])).toEqual(
      timed(labels).map(() => name),
    );
  });

  test('fold from 61 to 48', () => {
    const all = timed(Object.values(CLASSES).join(' '));
    expect([all.length, new Set(foldPhones(all).map(({ ipa }) => ipa)).size]).toEqual([61, 48]);
  });

  test('lose the glottal stop and the boundary between like neighbours when folded', () => {
    expect(foldPhones(timed('h# q ux kcl tcl t axr q pau h#')).map(({ start, ipa }) => `${start}${ipa}`)).toEqual(
      '0 1u 3t̚ 5t 6ɝ 8'.split(' '),
    );
  });
});

test('forced phones land where the search of `align` puts them', () => {
  const [{ signal, phones }] = labelled;
  const transcript = [
    { text: '', pronunciations: [{ phones: phones.map(({ ipa }) => ({ label: ipa, ipa })), cost: 0 }] },
  ];
  const { placed } = alignHmm(sourceOf(signal), transcript, { start: 0, end: durationOf(signal) }, single, {
    findGaps: false,
  });
  const [errors] = forcedErrors(labelled[0], [single.set], [alwaysSet(0)]);
  expect(errors.map(({ seconds }, i) => phones[i + 1].start + seconds)).toEqual(
    placed.slice(1).map(({ start }) => expect.closeTo(start, 6)),
  );
});
