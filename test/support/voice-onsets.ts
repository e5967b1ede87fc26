import type { Interval } from '../../core/annotation/annotation.ts';
import { sourceOf } from '../../core/audio/signal.ts';
import { stopAt } from '../../core/measuring/stops.ts';
import { voiceOnsetOf } from '../../core/measuring/voice-onset.ts';
import { tierOf } from './alignment.ts';
import { readSignal, type Utterance } from './shared.ts';

const stopsOf = (items: Interval[]) =>
  items.flatMap((item, index) => {
    const stop = stopAt(items, index);
    return stop?.next && !stop.isAffricate ? [{ ...stop, release: item }] : [];
  });

/**
 * Each stop before a vowel or a sonorant in the tier `segments`, with the labellers' time from its release to that sound, and
 * with what is measured on the phones that `phonesOf` gives. A stop that those lack has no value.
 */
export async function voiceOnsets(utterances: Utterance[], phonesOf: (utterance: Utterance) => Interval[]) {
  const all = [];
  for (const utterance of utterances) {
    const source = sourceOf(await readSignal(utterance.audioPath));
    const given = stopsOf(phonesOf(utterance));
    for (const { release, end, sound } of stopsOf(tierOf(utterance, 'segments'))) {
      const [stop] = given
        .filter((each) => Math.abs(each.end - end) < 0.08)
        .sort((a, b) => Math.abs(a.end - end) - Math.abs(b.end - end));
      const found = stop && voiceOnsetOf(source, stop);
      const vot = found && found.voicing - found.burst;
      const isNear = Math.abs(vot - (end - release.start)) <= 0.01 + 1e-9;
      all.push({ isVoiced: sound.voiced, vot, isNear, confidence: found?.confidence ?? 0 });
    }
  }
  return all;
}

/** For each stop that begins a word before a vowel: whether its label is voiced, and whether its voice onset time is negative. */
export async function prevoicings(utterances: Utterance[]) {
  const all = [];
  for (const utterance of utterances) {
    const [first] = stopsOf(tierOf(utterance)).filter(({ pauseSeconds, next }) => pauseSeconds > 0 && next.isVowel);
    const found = first && voiceOnsetOf(sourceOf(await readSignal(utterance.audioPath)), first);
    if (found)
      all.push({ isVoiced: first.sound.voiced, isAspirated: first.sound.aspirated, vot: found.voicing - found.burst });
  }
  return all;
}
