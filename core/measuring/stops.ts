import type { Interval } from '../annotation/annotation.ts';
import { closes } from '../annotation/closures.ts';
import type { Span } from '../annotation/tier.ts';
import { PLACES, type Sound, soundsOf } from '../phones/articulation.ts';

/** What the labels tell of a stop or an affricate. It runs from its closure to the end of any aspiration. */
export interface Stop extends Span {
  /** Where its closure is an interval of its own. */
  closure?: Span;
  sound: Pick<Sound, 'voiced' | 'place'>;
  isAffricate: boolean;
  /** For how long there has been no phone before it. */
  pauseSeconds: number;
  /** The vowel or sonorant after it, if one follows. */
  next?: Span & { isVowel: boolean };
}

const isAspiration = (label = ''): boolean => /^[ʰʱ]$/.test(label);

/** The stop that the interval at `index` is, or releases. The labels are in the IPA, and pauses are blank. */
export function stopAt(phones: readonly Interval[], index: number): Stop | undefined {
  const own = phones[index];
  const [sound, ...rest] = soundsOf(own.text.replace(/^[ᵐⁿᵑᶮ]/, ''));
  const isStop = sound?.manner === 'stop' && PLACES[sound.place] !== 'glottal' && !own.text.includes('\u031a');
  if (!isStop || rest.length > 1 || rest.some(({ manner }) => manner === 'vowel')) return undefined;
  const closure = index > 0 && closes(phones[index - 1].text, own.text) ? phones[index - 1] : undefined;
  const before = phones[index - (closure ? 2 : 1)];
  const last = isAspiration(phones[index + 1]?.text) ? index + 1 : index;
  const [following] = soundsOf(phones[last + 1]?.text ?? '');
  const isSonorant = following?.voiced && following.manner !== 'stop' && following.manner !== 'fricative';
  const span = ({ start, end }: Span): Span => ({ start, end });
  return {
    start: (closure ?? own).start,
    end: phones[last].end,
    closure: closure && span(closure),
    sound,
    isAffricate: rest.some(({ manner }) => manner === 'fricative'),
    pauseSeconds: before?.text === '' ? before.end - before.start : 0,
    next: isSonorant ? { ...span(phones[last + 1]), isVowel: following.manner === 'vowel' } : undefined,
  };
}
