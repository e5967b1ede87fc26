import { parentPort, workerData } from 'node:worker_threads';
import create from '#ffmpeg';
import { openFile } from './file-source.ts';
import type { MediaMessage, MediaRequest, Packet, SoundTrack } from './media-track.ts';

// FFmpeg, compiled to WebAssembly, with two files: the recording, read by range, and the samples, which it hands on.

const MOST_BLOCKS_AHEAD = 8;
/** Each is decoded in a thread of its own. */
const MOST_TRACKS = 16;
/** FFmpeg's own AAC encoder signs its first packet, and delays the sound by that one packet. */
const FFMPEG_AAC = { signature: 'Lavc', delayFrames: 1024 };
const { path, demuxer, track, firstTrackOnly, program, blocksAhead } = workerData as MediaRequest;
const send = (message: MediaMessage): void => parentPort?.postMessage(message);

// It was built for a browser's worker.
Object.assign(globalThis, { self: { location: { href: import.meta.url } } });
const ffmpeg = await create({
  instantiateWasm(imports, done): object {
    void WebAssembly.instantiate(program, imports as WebAssembly.Imports).then(done);
    return {};
  },
});
let complaint = '';
const packets: Packet[] = [];
let nextStamp = 0;
ffmpeg.setLogger(({ message }) => {
  const [, stamp, frames] = /^\[Parsed_ashowinfo.* pts:(\S+) .* nb_samples:(\d+)/.exec(message) ?? [];
  if (frames) {
    const packet = {
      stamp: firstTrackOnly || Number.isNaN(Number(stamp)) ? nextStamp : Number(stamp),
      frames: Number(frames),
    };
    packets.push(packet);
    nextStamp = packet.stamp + packet.frames;
  } else if (/\[(error|fatal|panic)\] /.test(message))
    complaint ||= message.replace(/^(\[.*?\] |in: )+/, '').slice(0, 200);
});

const file = openFile(path);
const input = ffmpeg.FS.create('in');
input.usedBytes = file.size;
input.stream_ops = {
  ...input.stream_ops,
  read(_, heap, offset, length, position): number {
    const bytes = file.read(position, length);
    heap.set(bytes, offset);
    return bytes.length;
  },
};
const output = ffmpeg.FS.create('out');
output.stream_ops = {
  ...output.stream_ops,
  write(_, heap, offset, length): number {
    send({
      kind: 'samples',
      bytes: new Uint8Array(heap.slice(offset, offset + length).buffer),
      packets: packets.splice(0),
    });
    Atomics.add(blocksAhead, 0, 1);
    Atomics.wait(blocksAhead, 0, MOST_BLOCKS_AHEAD);
    return length;
  },
};

/** The container is named, so that no file can pass for a playlist. */
const reading = ['-f', demuxer, '-i', 'in'];

type Fields = Record<string, string>;

interface Probed {
  streams?: Fields[];
  format?: Fields;
  packets?: (Fields & { side_data_list?: Fields[] })[];
}

function probe(...options: string[]): Probed {
  ffmpeg.ffprobe('-v', 'level+error', ...reading, ...options, '-of', 'json', '-o', 'probed');
  ffmpeg.reset();
  return JSON.parse(ffmpeg.FS.readFile('probed', { encoding: 'utf8' }) || '{}');
}

/** In seconds. A file without an edit list does not state the delay of AAC, but its first packet may show it. */
function unstatedDelay({ index, codec_name, sample_rate }: Fields): number {
  if (codec_name !== 'aac' || firstTrackOnly) return 0;
  const [first] =
    probe('-select_streams', index, '-read_intervals', '%+#1', '-show_packets', '-show_data').packets ?? [];
  if (!first || first.side_data_list?.some(({ skip_samples }) => Number(skip_samples) > 0)) return 0;
  if (first.data?.slice(0, 80).includes(FFMPEG_AAC.signature)) return FFMPEG_AAC.delayFrames / Number(sample_rate);
  return Math.max(0, -Number(first.pts_time)) || 0;
}

function soundTracks(): { tracks?: (SoundTrack & { index: string })[]; unread: number } {
  const entries = 'stream=index,codec_type,codec_name,sample_rate,channels,start_time,duration:format=start_time';
  const { streams: found, format } = probe('-show_entries', entries);
  if (!found) return { unread: 0 };
  const streams = found.map((stream): Fields => ({ ...stream, index: String(stream.index) }));
  const sounds = streams.filter(({ codec_type }) => codec_type === 'audio');
  // A phone's spatial sound, for one, has a coding that FFmpeg does not know.
  const known = sounds.filter(
    ({ codec_name, sample_rate, channels }) => codec_name && Number(sample_rate) * Number(channels) > 0,
  );
  const read = firstTrackOnly || known.length === 0 ? sounds.slice(0, 1) : known.slice(0, MOST_TRACKS);
  const delays = new Map(read.map((stream) => [stream, unstatedDelay(stream)]));
  const startOf = (stream: Fields): number => Number(stream.start_time) - Number(format?.start_time) || 0;
  // To make room for the delay, the picture and the other tracks were put later. Time begins with the first of them.
  const starts = streams
    .filter(({ codec_type }) => /audio|video/.test(codec_type))
    .map((one) => startOf(one) + (delays.get(one) ?? 0));
  const origin = Math.min(Math.max(0, ...delays.values()), ...starts.map((start) => Math.max(0, start)));
  const tracks = Array.from(delays, ([stream, delay]) => ({
    index: stream.index,
    codec: stream.codec_name ?? 'an unknown coding',
    sampleRate: Math.max(...read.map(({ sample_rate }) => Number(sample_rate))),
    channels: Number(stream.channels),
    lead: startOf(stream) + delay - origin,
    delay,
    duration: Number(stream.duration) || undefined,
  }));
  return { tracks, unread: sounds.length - read.length };
}

try {
  const { tracks, unread } = soundTracks();
  send({ kind: 'tracks', tracks, unread, complaint });
  if (tracks?.[track]) {
    const { index, sampleRate, channels } = tracks[track];
    // `ashowinfo` logs each packet's stamp, counted in samples.
    const filters = `aresample=${sampleRate}${firstTrackOnly ? ':async=1' : ''},ashowinfo`;
    const layout = ['-ar', String(sampleRate), '-ac', String(channels), '-f', 'f32le'];
    ffmpeg.exec(
      '-v',
      'repeat+level+info',
      '-nostats',
      ...reading,
      '-map',
      `0:${index}`,
      '-af',
      filters,
      ...layout,
      '-y',
      'out',
    );
  }
  send({ kind: 'end', complaint });
} finally {
  file.close();
}
