import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { type AddressInfo, connect } from 'node:net';
import { onTestFinished, vi } from 'vitest';
import { tensorShapes, whisperConfig } from '../../core/whisper/config.ts';
import { scratch } from './scratch.ts';

export type Files = Record<string, Buffer>;

export const jsonFile = (value: unknown): Buffer => Buffer.from(JSON.stringify(value));
export const sha256 = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');
export const gitSha1 = (bytes: Uint8Array): string =>
  createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');

function safetensors(shapes: [string, number[]][], value: number): Buffer {
  let end = 0;
  const entries = shapes.map(([name, shape]) => {
    const start = end;
    end += 4 * shape.reduce((all, size) => all * size);
    return [name, { dtype: 'F32', shape, data_offsets: [start, end] }];
  });
  const header = jsonFile(Object.fromEntries(entries));
  const length = Buffer.alloc(8);
  length.writeBigUInt64LE(BigInt(header.length));
  const values = Float32Array.from({ length: end / 4 }, (_, i) => value + i);
  return Buffer.concat([length, header, Buffer.from(values.buffer)]);
}

/** A whole Whisper checkpoint of 0.3 MB, whose weights mean nothing. A fine-tune has shards and the older tokenizer. */
export function toyCheckpoint({ value = 1, isFineTune = false, width = 24 } = {}): Files {
  const stack = (side: string) => ({ [`${side}_layers`]: 1, [`${side}_attention_heads`]: 2, [`${side}_ffn_dim`]: 32 });
  const sizes = { d_model: width, num_mel_bins: 80, vocab_size: 16, max_source_positions: 1500 };
  const config = {
    model_type: 'whisper',
    ...sizes,
    max_target_positions: 448,
    ...stack('encoder'),
    ...stack('decoder'),
  };
  const shapes = [...tensorShapes(whisperConfig(config))];
  const vocab = { a: 0, b: 1, ab: 2 };
  const specials = ['endoftext', 'startoftranscript', 'en', 'transcribe', 'startofprev', 'nocaptions', 'notimestamps'];
  const added = specials.map((name, i) => ({ content: `<|${name}|>`, id: 3 + i }));
  const common = { 'config.json': jsonFile(config), 'generation_config.json': jsonFile({ suppress_tokens: [] }) };
  if (!isFineTune)
    return {
      ...common,
      'tokenizer.json': jsonFile({ model: { vocab, merges: ['a b'] }, added_tokens: added }),
      'model.safetensors': safetensors(shapes, value),
    };
  const shards = [shapes.slice(0, 5), shapes.slice(5)].map(
    (part, i) => [`model-0000${i + 1}-of-00002.safetensors`, part] as const,
  );
  const places = shards.flatMap(([file, part]) => part.map(([name]) => [name, file]));
  return {
    ...common,
    'vocab.json': jsonFile(vocab),
    'merges.txt': Buffer.from('#version: 0.2\na b\n'),
    'added_tokens.json': jsonFile(Object.fromEntries(added.map(({ content, id }) => [content, id]))),
    'model.safetensors.index.json': jsonFile({ weight_map: Object.fromEntries(places) }),
    ...Object.fromEntries(shards.map(([file, part]) => [file, safetensors(part, value)])),
  };
}

async function listening(server: Server): Promise<string> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

export const revisionOf = (files: Files): string => gitSha1(Buffer.concat(Object.values(files)));

/** Sends a file, or the rest of it that was asked for. */
type Sender = (file: string, bytes: Buffer, response: ServerResponse, request: IncomingMessage) => unknown;

/** Answers as Hugging Face's hub does, for these repositories. It sends the weights on from another address, as the hub does. */
export async function startHub(repositories: Record<string, Files>) {
  const whole: Sender = (_, bytes, response) => response.end(bytes);
  const server = createServer((request, response) => {
    const url = request.url as string;
    hub.requests.push({ url, method: request.method, headers: request.headers });
    const [, api, name, kind, file] = /^\/(api\/models\/)?([^/]+\/[^/]+)\/(\w+)\/\w+\/?(.*)/.exec(url) ?? [];
    const files = repositories[name];
    if (!files || (!api && !files[file])) return response.writeHead(api ? 401 : 404).end();
    if (kind === 'revision')
      return response.end(jsonFile({ sha: revisionOf(files), cardData: { license: 'cc-by-4.0' } }));
    if (kind === 'tree') {
      const tree = Object.entries(files).map(([path, bytes]) => {
        const lfs = path.endsWith('.safetensors') ? { oid: sha256(bytes) } : undefined;
        return { type: 'file', path, size: bytes.length, oid: gitSha1(lfs ? Buffer.from('pointer') : bytes), lfs };
      });
      return response.end(jsonFile(tree));
    }
    if (kind === 'resolve' && file.endsWith('.safetensors'))
      return response.writeHead(302, { Location: url.replace('/resolve/', '/storage/') }).end();
    const from = hub.knowsRanges ? Number(/\d+/.exec(request.headers.range ?? '')?.[0] ?? 0) : 0;
    response.statusCode = from > 0 ? 206 : 200;
    return (file.endsWith('.safetensors') ? hub.sendWeights : whole)(
      file,
      files[file].subarray(from),
      response,
      request,
    );
  });
  const hub = {
    url: await listening(server),
    server,
    requests: [] as Pick<IncomingMessage, 'url' | 'method' | 'headers'>[],
    knowsRanges: true,
    sendWeights: whole,
    /** The range that each request for weights asked for. */
    ranges: () =>
      hub.requests.filter(({ url }) => url.includes('/storage/')).map(({ headers }) => headers.range ?? 'all'),
    /** Sends this much of the weights, and the rest once the function that it gives is called. */
    holdAt(count: number) {
      const released = Promise.withResolvers<void>();
      hub.sendWeights = async (_, bytes, response) => {
        response.write(bytes.subarray(0, count));
        await released.promise;
        response.end(bytes.subarray(count));
      };
      return () => {
        hub.sendWeights = whole;
        released.resolve();
      };
    },
  };
  return hub;
}

/** A proxy that leads to that hub, and nowhere else. */
export async function startProxy(hubUrl: string) {
  const tunnels: { to: string; authorization?: string }[] = [];
  const server = createServer().on('connect', (request, client) => {
    tunnels.push({ to: request.url, authorization: request.headers['proxy-authorization'] });
    const onward = connect(Number(new URL(hubUrl).port), '127.0.0.1', () => {
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      client.pipe(onward).pipe(client);
    });
    for (const socket of [client, onward]) socket.on('error', () => undefined);
  });
  return { url: await listening(server), tunnels };
}

/** Gives this test, and the processes that it starts, an empty store and no hub but this one. */
export function ownStore(hubUrl: string) {
  const at = scratch();
  const proxies = ['HTTP_PROXY', 'HTTPS_PROXY', 'NO_PROXY'].flatMap((name) => [name, name.toLowerCase()]);
  for (const name of [...proxies, ...Object.keys(process.env).filter((name) => /^(HF|HUGGINGFACE)_/.test(name))])
    vi.stubEnv(name, undefined);
  const own = { HF_ENDPOINT: hubUrl, HF_HOME: at('hf'), JUNCTURE_HOME: at('home'), JUNCTURE_MODELS: at('models') };
  for (const [name, value] of Object.entries(own)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  return at;
}
