// Hugging Face's hub, or the mirror that HF_ENDPOINT names.
import { open } from 'node:fs/promises';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { type Answer, get, NoConnection } from './connection.ts';
import { checkpointFiles, type Offer, type OfferedFile, sizeOf } from './offer.ts';

const HUB = 'https://huggingface.co';
/** Before each further try. A try that brought something starts the list again. */
const PAUSES_MS = [250, 1000, 3000];

const hex = (length: number): z.ZodString => z.string().regex(new RegExp(`^[\\da-f]{${length}}$`));
const modelSchema = z.object({
  sha: hex(40),
  cardData: z.object({ license: z.string() }).optional().catch(undefined),
});
const treeSchema = z.array(
  z.object({
    path: z.string(),
    size: z.number().int().nonnegative(),
    oid: hex(40),
    lfs: z.object({ oid: hex(64) }).nullish(),
  }),
);

function addressOf(path: string): URL {
  const { HF_ENDPOINT, HF_HUB_OFFLINE = '' } = process.env;
  if (/^(1|on|yes|true)$/i.test(HF_HUB_OFFLINE)) throw new NoConnection('HF_HUB_OFFLINE forbids downloads.', false);
  const url = URL.parse(`${(HF_ENDPOINT || HUB).replace(/\/+$/, '')}/${path}`);
  if (!url || !/^https?:$/.test(url.protocol))
    throw new InputError(`HF_ENDPOINT must be an address such as ${HUB}, and is "${HF_ENDPOINT}".`);
  return url;
}

function refusal(url: URL, status: number): InputError {
  // The hub does not tell a model that is private from one that does not exist.
  if ([401, 403, 404].includes(status))
    return new InputError(
      `${url.host} has no such model, or does not give it out (status ${status}). Check the name. A private or gated model needs your token in HF_TOKEN.`,
    );
  return new NoConnection(`${url.host} answered with status ${status}.`, status >= 500 || status === 429);
}

function ask<Result>(
  path: string,
  { headers, signal }: { headers?: Record<string, string>; signal?: AbortSignal },
  use: (answer: Answer, host: string) => Promise<Result>,
): Promise<Result> {
  const url = addressOf(path);
  const token = process.env.HF_TOKEN?.trim();
  return get(url, { signal, headers: { ...headers, ...(token && { Authorization: `Bearer ${token}` }) } }, (answer) => {
    if (answer.status !== 200 && answer.status !== 206) throw refusal(url, answer.status);
    return use(answer, url.host);
  });
}

function askJson<Data>(path: string, schema: z.ZodType<Data>, signal?: AbortSignal): Promise<Data> {
  return ask(path, { signal }, async ({ body }, host) => {
    try {
      return schema.parse(await json(body));
    } catch (error) {
      if (error instanceof NoConnection || signal?.aborted) throw error;
      throw new NoConnection(`${host} does not answer as the hub does. The network may want you to sign in.`, false);
    }
  });
}

/** The model's latest revision, with the hashes that the hub has of its files. */
export async function offerOnHub(name: string, signal?: AbortSignal): Promise<Offer> {
  const { sha, cardData } = await askJson(`api/models/${name}/revision/main`, modelSchema, signal);
  const tree = await askJson(`api/models/${name}/tree/${sha}`, treeSchema, signal);
  const all = new Map<string, OfferedFile>(
    tree.map(({ path, size, oid, lfs }) => [path, { bytes: size, ...(lfs ? { sha256: lfs.oid } : { gitSha1: oid }) }]),
  );
  const files = Object.fromEntries(
    checkpointFiles([...all.keys()]).map((file) => [file, all.get(file) as OfferedFile]),
  );
  return { name, revision: sha, licence: cardData?.license, files };
}

interface Download {
  signal?: AbortSignal;
  /** Told how much of the file is on the disk. */
  onBytes(bytes: number): void;
}

/** Adds to the file what it still lacks. It stops early if more comes than was offered. */
function downloadRest(path: string, to: string, bytes: number, { signal, onBytes }: Download): Promise<void> {
  const had = sizeOf(to);
  const headers = had > 0 ? { Range: `bytes=${had}-` } : undefined;
  return ask(path, { headers, signal }, async ({ status, body }, host) => {
    // A server that knows no ranges sends the whole file again.
    let done = status === 206 ? had : 0;
    const file = await open(to, done > 0 ? 'a' : 'w');
    try {
      for await (const piece of body) {
        await file.appendFile(piece);
        done += piece.length;
        if (done > bytes) return;
        onBytes(done);
      }
    } finally {
      await file.close();
    }
    if (done < bytes)
      throw new NoConnection(`${host} sent only ${done} of the ${bytes} bytes of ${path.split('/').at(-1)}.`);
  });
}

/** Downloads one file of an offer, going on from whatever `to` holds already, and again after a break. */
export async function download(offer: Offer, name: string, to: string, options: Download): Promise<void> {
  let [failures, most] = [0, sizeOf(to)];
  for (;;) {
    try {
      return await downloadRest(
        `${offer.name}/resolve/${offer.revision}/${name}`,
        to,
        offer.files[name].bytes,
        options,
      );
    } catch (error) {
      if (sizeOf(to) > most) [failures, most] = [0, sizeOf(to)];
      if (!(error instanceof NoConnection && error.isPassing) || failures === PAUSES_MS.length) throw error;
      if (most > 0 && most === offer.files[name].bytes) return;
      await sleep(PAUSES_MS[failures++], undefined, { signal: options.signal });
    }
  }
}
