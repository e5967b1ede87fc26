import { voicingLead } from '../acoustics/voice-bar.ts';
import type { Interval } from '../annotation/annotation.ts';
import { closes } from '../annotation/closures.ts';
import type { Span } from '../annotation/tier.ts';
import type { SignalSource } from '../audio/signal.ts';
import { soundsOf } from '../phones/articulation.ts';

/** A stop whose closure and release are intervals of their own. */
export interface Stop {
  closure: Span;
  /** When the voiced sound after the release begins, if one follows. */
  voiceOnset?: number;
}

/** Voicing that fills this share of the closure, or lasts this long, makes it a voiced one. */
const LEAST_LEAD = { share: 0.5, seconds: 0.04 };

/** The stop that the interval at `index` releases, if it does. The labels are in the IPA. */
export function stopReleasedAt(phones: readonly Interval[], index: number): Stop | undefined {
  const [closure, release] = [phones[index - 1], phones[index]];
  if (!closure || !closes(closure.text, release.text)) return undefined;
  const next = phones[/^[ʰʱ]$/.test(phones[index + 1]?.text) ? index + 2 : index + 1];
  const [sound] = soundsOf(next?.text ?? '');
  const isSonorant = sound?.voiced && sound.manner !== 'stop' && sound.manner !== 'fricative';
  return { closure, voiceOnset: isSonorant ? next.start : undefined };
}

/** From the release to the onset of voicing, in seconds: negative where the closure is voiced. */
export function voiceOnsetTime(source: SignalSource, { closure, voiceOnset }: Stop): number | undefined {
  const lead = voicingLead(source, closure);
  if (lead >= Math.min(LEAST_LEAD.seconds, LEAST_LEAD.share * (closure.end - closure.start))) return -lead;
  return voiceOnset === undefined ? undefined : voiceOnset - closure.end;
}
