import { intervalTier } from '../../core/annotation/annotation.ts';
import { clipPhones, type LabelledClip } from '../../core/learning/labelled-clip.ts';
import { readSignal, SPEECH_SETS, type SpeechSet, speechSet, type Utterance } from '../../test/support/shared.ts';

/** The speakers and languages of `train` on which settings are chosen, by a model trained without them. */
const HELD_OUT = new Set(['falr0', 'mcpm0', '09', '15', 'aeb', 'bhk', 'cha', 'dyo', 'ewe', 'hni', 'kri', 'njm']);

export function trainingSpeech(set: SpeechSet, holdOut: boolean): Utterance[] {
  return speechSet(set, 'train').filter(({ group }) => !(holdOut && HELD_OUT.has(group)));
}

export function heldOutSpeech(set: SpeechSet): Utterance[] {
  return speechSet(set, 'train').filter(({ group }) => HELD_OUT.has(group));
}

export async function clipOf({ audioPath, annotation }: Utterance): Promise<LabelledClip> {
  return {
    samples: (await readSignal(audioPath)).samples,
    phones: clipPhones(intervalTier(annotation, 'phones')?.items ?? [], 'ipa'),
    // Only German marks where aspiration begins; leaving that out gives one convention.
    releases: intervalTier(annotation, 'segments')
      ?.items.slice(1)
      .filter(({ text }) => text !== 'ʰ')
      .map(({ start }) => start),
  };
}

export async function labelledClips(holdOut: boolean): Promise<Map<SpeechSet, LabelledClip[]>> {
  const clips = new Map<SpeechSet, LabelledClip[]>();
  for (const set of SPEECH_SETS) {
    const own: LabelledClip[] = [];
    for (const utterance of trainingSpeech(set, holdOut)) own.push(await clipOf(utterance));
    clips.set(set, own);
  }
  return clips;
}
