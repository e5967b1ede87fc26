// The conversations that the map of voices is learned from, as the encoder hears them.
import { seededRandom } from '../../core/dsp/random.ts';
import { conversation } from './conversation.ts';
import type { Lesson } from './fit.ts';
import { gatherings } from './gatherings.ts';
import { hear, kept } from './hearing.ts';
import type { Talker } from './talkers.ts';

export async function hearLessons(talkers: readonly Talker[], cache?: string): Promise<Lesson[]> {
  const lessons: Lesson[] = [];
  const all = gatherings(talkers, seededRandom(1));
  for (const [index, { seats, setting }] of all.entries()) {
    const hearing = await kept(cache, `lesson-${index}`, async () => {
      console.error(`Conversation ${index + 1} of ${all.length}`);
      return hear(await conversation(seats, setting, seededRandom(100 + index)));
    });
    lessons.push({ ...hearing, talkers: seats.map(({ talker }) => talker) });
  }
  return lessons;
}
