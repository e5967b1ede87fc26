// The conversations that the clustering is tuned on. Each is tried with a map that has not heard its talkers.

import { shuffled } from '../../build/voices/conversation.ts';
import type { Gathering } from '../../build/voices/gatherings.ts';
import type { Talker } from '../../build/voices/talkers.ts';
import type { Random } from '../../core/dsp/random.ts';
import { between } from '../../core/learning/training-example.ts';

export const FOLDS = 2;

/** Half of those who act, converse or read English, and a tenth of the learners. */
export function heldOut(talkers: readonly Talker[], fold: number): Talker[] {
  return [...Map.groupBy(talkers, ({ set }) => set)].flatMap(([set, members]) => {
    if (set === 'wordlists') return [];
    if (set === 'calls') return members.filter((_, index) => (index >> 1) % FOLDS === fold);
    return members.filter((_, index) => index % (set === 'adults' || set === 'children' ? 10 : FOLDS) === fold);
  });
}

export function tuningGatherings(held: readonly Talker[], random: Random): (Gathering & { name: string })[] {
  const meet = (set: Talker['set'], place: 'far' | 'room' | 'dry', ...seconds: number[]) => {
    const members = held.filter((talker) => talker.set === set);
    return {
      name: `${set}, ${place}, ${seconds.length}`,
      seats: shuffled(members, random)
        .slice(0, seconds.length)
        .map((talker, seat) => ({
          talker,
          seconds: seconds[seat],
          speed: 1,
          distance: place === 'far' ? 0.2 + (0.6 * seat) / (seconds.length - 1) : 0.4,
        })),
      setting: {
        roomSeconds: place === 'dry' ? 0 : between(random, 0.3, 0.7),
        snrDb: between(random, 20, 40),
        isTelephone: false,
        overlaps: 0.1,
        longestPauseSeconds: between(random, 0.1, 0.8),
      },
    };
  };
  return [
    ...(['far', 'far', 'room', 'dry'] as const).flatMap((place) => [
      meet('german', place, 45, 45),
      meet('english', place, 30, 30),
      meet('adults', place, 30, 30),
    ]),
    meet('german', 'room', 100, 15),
    meet('children', 'room', 30, 30),
    meet('calls', 'dry', 40, 40),
    meet('german', 'far', 30, 30, 30),
    meet('english', 'room', 25, 25, 25, 25),
    meet('adults', 'far', 25, 25, 25),
    meet('adults', 'dry', 25, 25, 25, 25, 25),
    meet('german', 'room', 110),
    meet('english', 'dry', 30),
    meet('adults', 'room', 30),
    meet('calls', 'dry', 55),
    ...[
      meet('english', 'dry', 20, 20),
      meet('english', 'dry', 25, 25),
      meet('calls', 'dry', 25, 25),
      meet('adults', 'room', 25, 25),
    ].map(({ seats, setting }) => ({
      name: 'no pauses',
      seats,
      setting: { ...setting, overlaps: 0, longestPauseSeconds: 0 },
    })),
  ];
}
