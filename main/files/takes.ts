// Many recorders write a file for each track. Their names only suggest which belong together, and their headers decide.

import { basename } from 'node:path';
import { byTrack, type TrackName, trackNameOf } from '../../core/audio/track-names.ts';
import { InputError } from '../../core/errors.ts';
import { plainPathOf, takePath } from './audio-path.ts';
import { openFile } from './file-source.ts';
import { stampOf } from './identity.ts';
import type { FoundFile } from './walk.ts';

const MOST_TRACKS = 64;
/** Where something else shows that files belong together, their lengths may differ by this much. */
const SLACK_SECONDS = 0.1;

type Track = FoundFile & TrackName;

/** Its `path` is an audio path, and its `name` is the one that it would have as a single file. */
export interface Take extends FoundFile {
  tracks: FoundFile[];
}

/** What else lies in the folder under a file's name. */
export interface Neighbours {
  hasText(name: string): boolean;
  hasRecording(name: string): boolean;
}

/** When a broadcast WAV file was begun, which is the same to the sample in all tracks of a take. */
async function startOf({ path }: Track): Promise<string | undefined> {
  const { broadcastStart } = await import('../../core/audio/wav.ts');
  const file = openFile(path);
  try {
    return broadcastStart(file);
  } finally {
    file.close();
  }
}

async function startTogether([first, ...others]: readonly Track[]): Promise<boolean> {
  const start = await startOf(first);
  for (const other of others) if (start === undefined || (await startOf(other)) !== start) return false;
  return true;
}

/** Gives the test of whether a file has the rate and the length of `first`. */
async function likenessTo(first: Track, slackSeconds: number): Promise<(other: Track) => Promise<boolean>> {
  const { probeAudio } = await import('./audio.ts');
  const { sampleRate, duration } = (await probeAudio(first.path)).info;
  return async ({ path }) => {
    const { info } = await probeAudio(path);
    return info.sampleRate === sampleRate && Math.abs(info.duration - duration) <= slackSeconds;
  };
}

function takeOf(tracks: readonly Track[]): Take {
  const [{ path, head, label, tail }] = tracks;
  const labels = tracks.map((track) => track.label);
  return {
    path: takePath(path.slice(0, -(label + tail).length), labels, tail),
    name: plainPathOf(takePath(head, labels, tail)),
    tracks: [...tracks],
  };
}

/** The take among files whose names differ only in their labels, or a hint where the user may have expected one. */
async function takeAmong(
  alike: readonly Track[],
  { hasText, hasRecording }: Neighbours,
): Promise<Take | string | undefined> {
  const kind = (['recorder', 'word', 'bare', 'pair'] as const).find((each) => alike.some((one) => one.kind === each));
  const all = alike.filter((one) => one.kind === kind || one.kind === 'pair').sort(byTrack);
  if (all.length < 2 || all.length > MOST_TRACKS) return undefined;
  const { name } = takeOf(all);
  const [first, second] = all;
  const described = all.filter((one) => hasText(one.name));
  if (
    hasRecording(name) ||
    (described.length > 0 && all.every((one) => one.kind === 'pair' || described.includes(one)) && kind !== 'pair')
  )
    return undefined;
  if (kind === 'bare' && !hasText(name) && stampOf(first.path)?.size !== stampOf(second.path)?.size) return undefined;

  const isVouchedFor = hasText(name) || (await startTogether([first, second]));
  if (kind === 'bare' && !isVouchedFor) return undefined;
  const isAlike = await likenessTo(first, isVouchedFor && kind !== 'bare' ? SLACK_SECONDS : 0);
  const tracks = [first];
  for (const other of all.slice(1)) {
    if (await isAlike(other)) tracks.push(other);
    else if (other.kind !== 'pair' || tracks.length === 1)
      return hasText(name) && kind !== 'bare'
        ? `${first.path} and ${basename(other.path)} differ in length or sample rate, so they are not read as tracks of one recording. If they are, copy them from the recorder again.`
        : undefined;
  }
  if (described.length === 0 || hasText(name)) return takeOf(tracks);
  return described.length === all.length
    ? undefined
    : `${described[0].path} has a text of its own, so the tracks of its take are read apart. To join them, name the text after ${basename(name)}.`;
}

/** The takes among a folder's recordings. Tracks that have each their own text stay recordings of their own. */
export async function findTakes(
  audio: readonly FoundFile[],
  neighbours: Neighbours,
): Promise<{ takes: Take[]; hints: string[] }> {
  const named = audio.flatMap((file): Track[] => {
    const parts = trackNameOf(file.name);
    return parts ? [{ ...file, ...parts }] : [];
  });
  const [takes, hints]: [Take[], string[]] = [[], []];
  for (const alike of Map.groupBy(named, ({ head, tail }) => `${head}/${tail}`).values()) {
    const found = await takeAmong(alike, neighbours).catch((error: unknown) => {
      // Whoever reads the file in earnest will report why it cannot be read.
      if (!(error instanceof InputError)) throw error;
    });
    if (typeof found === 'string') hints.push(found);
    else if (found) takes.push(found);
  }
  return { takes, hints };
}
