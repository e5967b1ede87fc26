import type { CompressedAudio, DecodedBlock } from '../../core/audio/compressed.ts';
import type { MediaContainer } from '../../core/audio/detect.ts';
import { joinedBlocks } from '../../core/audio/joined.ts';
import { checkStream } from '../../core/audio/pcm.ts';
import { gapWarning } from '../../core/audio/time-stamps.ts';
import { InputError, messageOf } from '../../core/errors.ts';
import { filesOfAudio, isFirstTrackPath } from './audio-path.ts';
import {
  blocksOfTrack,
  type MediaMessage,
  messagesOf,
  PADDING_SECONDS,
  type SoundTrack,
  type TrackFaults,
} from './media-track.ts';

function channelsOfTracks(path: string, tracks: readonly SoundTrack[]): string {
  let next = 1;
  const ranges = tracks.map(({ channels }) => {
    next += channels;
    return channels === 1 ? String(next - 1) : `${next - channels}-${next - 1}`;
  });
  return `${path}: its ${tracks.length} sound tracks are read as channels ${ranges.slice(0, -1).join(', ')} and ${ranges.at(-1)}.`;
}

/** Hands the sound of a video or an M4A to `use`, with the channels of one track after those of another. It is read by pieces. */
export async function withMedia<Result>(
  audioPath: string,
  { name, demuxer }: MediaContainer,
  use: (audio: CompressedAudio) => Promise<Result>,
): Promise<Result> {
  const [[path], firstTrackOnly] = [filesOfAudio(audioPath), isFirstTrackPath(audioPath)];
  const decoders = [messagesOf({ path, demuxer, track: 0, firstTrackOnly })];
  try {
    const { value: first } = await decoders[0].next().catch((error: unknown) => {
      throw new InputError(`${path}: the decoder failed on it (${messageOf(error)}). Convert it to WAV or FLAC.`);
    });
    const { tracks, unread, complaint } = first as Extract<MediaMessage, { kind: 'tracks' }>;
    if (!tracks)
      throw new InputError(`${path}: the ${name} file is damaged or cut short (${complaint}). Copy it again.`);
    if (tracks.length === 0)
      throw new InputError(`${path}: this ${name} file has no sound. Check that it is the right one.`);
    const [{ codec, sampleRate, duration }] = tracks;
    const channels = tracks.reduce((sum, track) => sum + track.channels, 0);
    checkStream(path, sampleRate, channels);
    for (let track = 1; track < tracks.length; track++)
      decoders.push(messagesOf({ path, demuxer, track, firstTrackOnly }));
    const warnings = tracks.length > 1 ? [channelsOfTracks(path, tracks)] : [];
    if (unread > 0)
      warnings.push(
        `${path}: of its ${tracks.length + unread} sound tracks, only ${firstTrackOnly ? 'the first was' : `${tracks.length} could be`} read.`,
      );

    const decode = async function* (): AsyncGenerator<DecodedBlock> {
      const faults = tracks.map((): TrackFaults => ({ gaps: [], complaint: '', frames: 0 }));
      yield* joinedBlocks(
        tracks.map((track, i) => ({ ...track, blocks: blocksOfTrack(decoders[i], track, faults[i]) })),
      );
      if (faults[0].complaint && faults.every(({ frames }) => frames === 0)) throw new Error(faults[0].complaint);
      for (const [i, { gaps, complaint }] of faults.entries()) {
        const place = tracks.length > 1 ? `${path}, track ${i + 1}` : path;
        const shift = tracks[i].lead - tracks[i].delay;
        if (gaps.length > 0)
          warnings.push(
            gapWarning(
              place,
              gaps.map((gap) => ({ ...gap, start: gap.start + shift })),
            ),
          );
        if (complaint) warnings.push(`${place}: not all of its sound could be decoded (${complaint}). Listen to it.`);
      }
    };
    const promisedFrames = duration && Math.round((duration - PADDING_SECONDS) * sampleRate);
    return await use({
      format: `${codec.toUpperCase()} in ${name}`,
      sampleRate,
      channels,
      promisedFrames,
      warnings,
      decode,
    });
  } finally {
    await Promise.all(decoders.map((decoder) => decoder.return(undefined)));
  }
}
