import { soundsOf } from '../../phones/articulation.ts';
import { soundDistance } from '../../phones/distance.ts';

/** The label among `others` whose first and last sounds are nearest to those of `ipa`; none if that has no sounds. */
export function nearestPhone(ipa: string, others: readonly string[]): string | undefined {
  const sounds = soundsOf(ipa);
  const distances = others.map((other) => {
    const theirs = soundsOf(other);
    if (sounds.length === 0 || theirs.length === 0) return Number.POSITIVE_INFINITY;
    return soundDistance(sounds[0], theirs[0]) + soundDistance(sounds[sounds.length - 1], theirs[theirs.length - 1]);
  });
  const least = Math.min(...distances);
  return Number.isFinite(least) ? others[distances.indexOf(least)] : undefined;
}
