import { parentPort, workerData } from 'node:worker_threads';
import create from '@ffmpeg/core';
import { openFile } from './file-source.ts';
import type { MediaMessage, MediaRequest, SoundTrack } from './media.ts';

// FFmpeg, compiled to WebAssembly, with two files: the recording, read by range, and the samples, which it hands on.

const MOST_BLOCKS_AHEAD = 8;
const { path, demuxer, program, blocksAhead } = workerData as MediaRequest;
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
ffmpeg.setLogger(({ message }) => {
  if (!message.startsWith('Aborted')) complaint ||= message.replace(/^(\[.*?\] |in: )/, '').slice(0, 200);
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
    send({ kind: 'samples', bytes: new Uint8Array(heap.slice(offset, offset + length).buffer) });
    Atomics.add(blocksAhead, 0, 1);
    Atomics.wait(blocksAhead, 0, MOST_BLOCKS_AHEAD);
    return length;
  },
};

/** The container is named, so that no file can pass for a playlist. */
const reading = ['-v', 'error', '-f', demuxer, '-i', 'in'];

function soundTracks(): SoundTrack[] | undefined {
  const entries = 'stream=codec_name,sample_rate,channels,start_time,duration:format=start_time';
  ffmpeg.ffprobe(...reading, '-select_streams', 'a', '-show_entries', entries, '-of', 'json', '-o', 'tracks');
  ffmpeg.reset();
  const text = ffmpeg.FS.readFile('tracks', { encoding: 'utf8' });
  const { streams, format } = JSON.parse(text || '{}');
  return streams?.map((stream: Record<string, string>) => ({
    codec: stream.codec_name ?? 'an unknown coding',
    sampleRate: Number(stream.sample_rate),
    channels: Number(stream.channels),
    lead: Number(stream.start_time) - Number(format?.start_time) || 0,
    duration: Number(stream.duration) || undefined,
  }));
}

try {
  const tracks = soundTracks();
  send({ kind: 'tracks', tracks, complaint });
  if (tracks?.[0]) {
    const layout = ['-ar', String(tracks[0].sampleRate), '-ac', String(tracks[0].channels)];
    // Where packets are missing, `async` puts in silence, so that later times stay right.
    ffmpeg.exec(...reading, '-map', '0:a:0', '-af', 'aresample=async=1', ...layout, '-f', 'f32le', '-y', 'out');
  }
  send({ kind: 'end', complaint });
} finally {
  file.close();
}
