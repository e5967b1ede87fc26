import { probeAudio } from '../../files/audio.ts';
import { fingerprintOf, stampOf } from '../../files/identity.ts';
import type { AudioFacts } from '../../project/recordings.ts';

export default async function identifyAudio(path: string): Promise<{ facts: AudioFacts; warnings: string[] }> {
  const { info, warnings } = await probeAudio(path);
  const { sampleRate, channels, frames, format } = info;
  const stamp = stampOf(path) ?? { size: 0, modified: 0 };
  return { facts: { ...stamp, fingerprint: fingerprintOf(path), sampleRate, channels, frames, format }, warnings };
}
