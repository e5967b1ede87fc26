// What the constants of core/voices are tuned on: conversations made of `train`, each with a map that has not heard its talkers.
//   node test/bench/voices-tuning.ts [CACHE]
import { type Conversation, conversation } from '../../build/voices/conversation.ts';
import { fitMaps } from '../../build/voices/fit.ts';
import { hear, kept } from '../../build/voices/hearing.ts';
import { hearLessons } from '../../build/voices/lessons.ts';
import { readTalkers } from '../../build/voices/talkers.ts';
import { middleOf, type Span } from '../../core/annotation/tier.ts';
import { DEFAULT_UTTERANCE_LIMITS } from '../../core/annotation/utterances.ts';
import { sourceOf } from '../../core/audio/signal.ts';
import { seededRandom } from '../../core/dsp/random.ts';
import { mean } from '../../core/dsp/statistics.ts';
import { curvesOf } from '../../core/neural/curves.ts';
import { neuralModelOf } from '../../core/neural/model-file.ts';
import { percent } from '../../core/percent.ts';
import { utterancesIn } from '../../core/segmenters/find-utterances.ts';
import { EMBEDDING_WIDTH, embeddingAt, mapFeatures, stepsOf } from '../../core/voices/track.ts';
import { separateVoices } from '../../core/voices/turns.ts';
import type { Turn } from '../../core/voices/voiced.ts';
import { loadModel } from '../../main/files/model.ts';
import { readSignal, transcribedSet } from '../support/shared.ts';
import { bestPairing } from '../support/voices.ts';
import { FOLDS, heldOut, tuningGatherings } from './voices-gatherings.ts';

const [cache] = process.argv.slice(2);

async function heard(name: string, made: Conversation) {
  const { silence } = curvesOf(sourceOf({ samples: made.samples, sampleRate: 16000 }), neuralModelOf(loadModel()));
  const speech = silence.map((chance) => 1 - chance);
  const utterances = utterancesIn(speech, made.samples.length / 16000, DEFAULT_UTTERANCE_LIMITS);
  const said = made.turns.map(({ seat, start, end }) => ({ seat, start, end }));
  return { name, utterances, said, ...(await hear(made)) };
}

async function mixedCall({ audioPath, speakers }: ReturnType<typeof transcribedSet>[number]): Promise<Conversation> {
  const channels = [await readSignal(audioPath, 16000, 0), await readSignal(audioPath, 16000, 1)];
  return {
    samples: channels[0].samples.map((sample, n) => (sample + channels[1].samples[n]) / 2),
    turns: speakers.flatMap((utterances, seat) =>
      utterances.map(({ start, end }) => {
        return { seat, start, end, samples: channels[seat].samples.subarray(start * 16000, end * 16000) };
      }),
    ),
  };
}

const cases = await kept(cache, 'tuning-cases', async () => {
  const talkers = await readTalkers();
  const folds = Array.from({ length: FOLDS }, (_, fold) => heldOut(talkers, fold));
  const names = folds.map((held) => new Set(held.map(({ name }) => name)));
  const maps = fitMaps(await hearLessons(talkers, cache), names);
  const all = [];
  for (const [fold, held] of folds.entries()) {
    const makers = [
      ...tuningGatherings(held, seededRandom(10 + fold)).map(({ name, seats, setting }, index) => {
        return async () => heard(name, await conversation(seats, setting, seededRandom(1000 * (fold + 1) + index)));
      }),
      ...transcribedSet('calls', 'train')
        .filter((_, index) => index % FOLDS === fold)
        .map((call) => async () => heard('real calls, dry, 2', await mixedCall(call))),
    ];
    for (const [index, make] of makers.entries()) {
      const { features, ...rest } = await kept(cache, `tuning-${fold}-${index}`, make);
      all.push({ ...rest, track: mapFeatures(features, maps[fold]) });
    }
  }
  return all;
});
type Case = (typeof cases)[number];

/** The seat of each step in which one person alone speaks. */
function seatsIn({ track, speaking }: Case, span: Span): number[] {
  return stepsOf(track, span).flatMap((step) => {
    const seats = [...speaking.keys()].filter((seat) => speaking[seat][step] > 0);
    return seats.length === 1 && speaking[seats[0]][step] > 0.5 ? seats : [];
  });
}

/** The turns, each with its steps of speech, and how many of those are its speaker's. */
function judged(one: Case, turns: Turn[]) {
  const pairs = turns.flatMap((turn) => seatsIn(one, turn).map((seat): [number, number] => [turn.speaker, seat]));
  const seatOf = bestPairing(pairs);
  return turns.map((turn) => {
    const seats = seatsIn(one, turn);
    return { ...turn, seats, seatOf, right: seats.filter((seat) => seat === seatOf.get(turn.speaker)).length };
  });
}
type Judged = ReturnType<typeof judged>;

const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
const accuracy = (turns: Judged) => sum(turns.map(({ right }) => right)) / sum(turns.map(({ seats }) => seats.length));
const isWrong = ({ right, seats }: Judged[number]) => right < seats.length / 2;

/** A person moves the first wrong utterance that they come to, and has the others redone. */
function corrected(one: Case, turns: Judged, chosen: Set<number>): Judged {
  const wrong = turns.find((turn) => isWrong(turn) && !chosen.has(turn.start));
  if (!wrong) return turns;
  chosen.add(wrong.start);
  const seat = wrong.seats[wrong.seats.length >> 1];
  const speaker = [...wrong.seatOf].find(([, each]) => each === seat)?.[0] ?? wrong.speaker;
  const moved = turns.map((turn) => ({
    ...turn,
    ...(turn === wrong && { speaker }),
    isChosen: chosen.has(turn.start),
  }));
  const redone = separateVoices(one.track, moved, one.speaking.length).turns;
  return judged(
    one,
    moved.flatMap((turn, index) => (turn.isChosen ? [turn] : redone[index])),
  );
}

/** The conversation as if its second seat had said only the first seconds of their part. */
function withLittleOf(one: Case, seconds: number): Case {
  let said = 0;
  const kept = one.said.filter(({ seat, start, end }) => {
    if (seat === 1) said += end - start;
    return seat === 0 || (seconds > 0 && said - (end - start) < seconds);
  });
  const isAlone = (turn: Span) =>
    !one.said.some((other) => other !== turn && other.start < turn.end && other.end > turn.start);
  const name = `${one.name.startsWith('german') ? 'german' : 'others'}: ${seconds > 0 ? 'one says little' : 'one alone'}`;
  const utterances = kept.filter(isAlone).map((turn) => ({ ...turn, confidence: 1 }));
  return {
    ...one,
    name,
    utterances,
    speaking: utterances.some(({ seat }) => seat === 1) ? one.speaking : one.speaking.slice(0, 1),
  };
}

/** A stretch of 20 s by itself, as one utterance. */
function inShort(one: Case, start: number): Case {
  return {
    ...one,
    name: `${one.name.startsWith('german') ? 'german' : 'others'}: 20 s in all`,
    utterances: [{ start, end: start + 20, confidence: 1 }],
  };
}

/** The conversation with its two voices moved towards each other, until they are as near as the nearest real pairs. */
function madeAlike(one: Case, squaredDistance = 28): Case {
  const steps = one.speaking.map((shares) => [...shares.keys()].filter((step) => shares[step] > 0.5));
  const gap = Array.from({ length: EMBEDDING_WIDTH }, (_, i) => {
    const [first, second] = steps.map((own) => mean(own.map((step) => embeddingAt(one.track, step)[i])));
    return second - first;
  });
  const share = Math.max(0, 1 - Math.sqrt(squaredDistance) / Math.hypot(...gap));
  const track = one.track.slice();
  for (const turn of one.said.filter(({ seat }) => seat === 1))
    for (const step of stepsOf(track, turn))
      for (const [i, value] of gap.entries()) embeddingAt(track, step)[i] -= share * value;
  return { ...one, name: 'others: voices made alike', track };
}

/** Two recordings end to end. With `bySeat` the seats go on and all else changes; otherwise each has one speaker. */
function joined(first: Case, second: Case, bySeat: boolean): Case {
  const steps = first.speaking[0].length;
  const later = <Item extends Span>(item: Item) => ({
    ...item,
    start: item.start + steps / 10,
    end: item.end + steps / 10,
  });
  const silence = (one: Case) => new Float32Array(one.speaking[0].length);
  const parts = bySeat
    ? first.speaking.map((shares, seat) => [shares, second.speaking[seat]])
    : [
        [first.speaking[0], silence(second)],
        [silence(first), second.speaking[0]],
      ];
  return {
    name: bySeat ? 'others: a change halfway' : 'all: one after the other',
    track: Float32Array.from([...first.track, ...second.track]),
    speaking: parts.map(([a, b]) => Float32Array.from([...a, ...b])),
    utterances: [...first.utterances, ...second.utterances.map(later)],
    said: [...first.said, ...second.said.map(later)],
  };
}

/** Each two of the same fold, whose tracks are of one map. */
function eachTwo(name: RegExp): [Case, Case][] {
  const some = cases.filter((one) => name.test(one.name));
  return [some.slice(0, some.length / FOLDS), some.slice(some.length / FOLDS)].flatMap((fold) =>
    fold.flatMap((first, i) => fold.slice(i + 1).map((second): [Case, Case] => [first, second])),
  );
}

const pairs = cases.filter(({ speaking, name }) => speaking.length === 2 && !name.startsWith('real'));
const results = [
  ...cases,
  ...eachTwo(/^(english|adults), far, 2/).map(([first, second]) => joined(first, second, true)),
  ...eachTwo(/, 1$/).map(([first, second]) => joined(first, second, false)),
  ...pairs.filter(({ name }) => !name.startsWith('german')).map((one) => madeAlike(one)),
  ...[0, 20]
    .flatMap((start) => pairs.map((one) => inShort(one, start)))
    .filter((one) => [0, 1].every((seat) => seatsIn(one, one.utterances[0]).includes(seat))),
  ...[7, 0].flatMap((seconds) => pairs.map((one) => withLittleOf(one, seconds))),
].map((one) => {
  const count = one.speaking.length;
  const found = separateVoices(one.track, one.utterances, count);
  const rounds = [judged(one, found.turns.flat())];
  const chosen = new Set<number>();
  for (let round = 0; round < 8; round++) rounds.push(corrected(one, rounds[round], chosen));
  const guessed = new Set(
    separateVoices(one.track, one.utterances, 'auto').turns.flatMap((turns) => turns.map(({ speaker }) => speaker)),
  );
  const kind = one.name.includes(':')
    ? one.name
    : count === 2
      ? one.name.split(',')[0]
      : count > 2
        ? '3 to 5 speakers'
        : 'one speaker';
  return { one, kind, rounds, areDistinct: found.areDistinct, isCounted: guessed.size === count };
});

const share = (flags: boolean[]) => `${flags.filter(Boolean).length} of ${flags.length}`;
console.log(
  'Speech with the right speaker: at first, and after 1, 2, 4 and 8 corrections. Then how often `auto` counts right.',
);
for (const [kind, some] of Map.groupBy(results, (result) => result.kind)) {
  const figures = [0, 1, 2, 4, 8].map((round) => percent(mean(some.map(({ rounds }) => accuracy(rounds[round])))));
  console.log(`${kind.padEnd(26)} ${figures.join('  ')}   ${share(some.map(({ isCounted }) => isCounted))}`);
}

const [good, bad] = [true, false].map((wanted) => results.filter(({ rounds }) => accuracy(rounds[0]) > 0.9 === wanted));
const warned = (some: typeof results) => share(some.map(({ areDistinct }) => !areDistinct));
console.log(`Voices called alike: ${warned(bad)} under 90%, and ${warned(good)} others.`);
const whole = good.filter(({ one }) => cases.includes(one) && one.speaking.length > 1);
const turns = whole.flatMap(({ rounds }) => rounds[0]);
const unsure = (some: Judged) => share(some.map(({ isUnsure }) => isUnsure));
console.log(
  `Unsure: ${unsure(turns.filter(isWrong))} wrong turns, and ${unsure(turns.filter((turn) => !isWrong(turn)))} others.`,
);

const overlaps = whole.map(({ one, rounds }) => {
  const isShared = (step: number) => one.speaking.filter((shares) => shares[step] > 0.5).length > 1;
  const found = rounds[0].flatMap((turn) => turn.overlaps);
  const shared = [...one.speaking[0].keys()].filter(
    (step) => [0, 1, 2].every((on) => isShared(step + on)) && !isShared(step - 1),
  );
  return {
    right: found.map(({ start, end }) => stepsOf(one.track, { start: start - 0.2, end: end + 0.2 }).some(isShared)),
    found: shared.map((step) =>
      found.some((span) => Math.abs(middleOf(span) - step / 10) < (span.end - span.start) / 2 + 0.3),
    ),
  };
});
console.log(
  `Overlaps: ${share(overlaps.flatMap(({ right }) => right))} are real, and ${share(overlaps.flatMap(({ found }) => found))} are found.`,
);
