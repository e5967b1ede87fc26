// Who meets whom, and where, in the conversations that the map of voices is learned from.
import type { Random } from '../../core/dsp/random.ts';
import { between } from '../../core/learning/training-example.ts';
import { type Seat, type Setting, shuffled } from './conversation.ts';
import type { Talker } from './talkers.ts';

export interface Gathering {
  seats: Seat[];
  setting: Setting;
}

/**
 * How often each talker of a set is heard, and for how long. The few who act or converse are heard most, since only they
 * show how much one voice can vary.
 */
const HEARINGS: Record<Talker['set'], { times: number; seconds: number }> = {
  children: { times: 1, seconds: 11 },
  adults: { times: 2, seconds: 12 },
  wordlists: { times: 1, seconds: 12 },
  english: { times: 4, seconds: 16 },
  german: { times: 8, seconds: 30 },
  calls: { times: 5, seconds: 22 },
};
const SEATS = 6;

export function gatherings(talkers: readonly Talker[], random: Random): Gathering[] {
  const all: Gathering[] = [];
  for (const [set, members] of Map.groupBy(talkers, (talker) => talker.set)) {
    const { times, seconds } = HEARINGS[set];
    const groups = Math.ceil(members.length / (SEATS + 2));
    for (let time = 0; time < times; time++) {
      const order = shuffled(members, random);
      for (let group = 0; group < groups; group++) {
        const roomSeconds = random() < (set === 'calls' ? 0.2 : 0.65) ? between(random, 0.2, 0.8) : 0;
        const [distance, speed] = [random(), time === 0 ? 1 : between(random, 0.88, 1.12)];
        all.push({
          seats: order
            .filter((_, index) => index % groups === group)
            .map((talker) => ({
              talker,
              seconds,
              speed,
              distance: Math.max(0, Math.min(1, distance + between(random, -0.3, 0.3))),
            })),
          setting: {
            roomSeconds,
            snrDb: between(random, 18, 50),
            isTelephone: set !== 'calls' && random() < 0.25,
            overlaps: 0.3,
            longestPauseSeconds: 0.4,
          },
        });
      }
    }
  }
  return all;
}
