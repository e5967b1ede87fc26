import {
  cpSync,
  existsSync,
  globSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { getModel, lookUpModel } from '../../../main/models/get.ts';
import { knownModel } from '../../../main/models/known.ts';
import { stagedBytes } from '../../../main/models/staging.ts';
import {
  chooseRecogniser,
  chosenRecogniser,
  listModels,
  removeModel,
  storedModel,
} from '../../../main/models/store.ts';
import { loadWhisper } from '../../../main/models/whisper.ts';
import {
  type Files,
  gitSha1,
  jsonFile,
  ownStore,
  revisionOf,
  sha256,
  startHub,
  startProxy,
  toyCheckpoint,
} from '../../support/hub.ts';
import { hasTiny, MODELS_ENV, TINY } from '../../support/models.ts';
import { canMount, mountSmallDisk } from '../../support/mounts.ts';
import { scratch } from '../../support/scratch.ts';

const NAME = 'field/whisper-toy';
const WEIGHTS = 'model.safetensors';
const TOY = toyCheckpoint();

async function setUp(files = TOY) {
  const repositories = { [NAME]: files };
  const hub = await startHub(repositories);
  return { hub, repositories, at: ownStore(hub.url) };
}

const filesInStore = () => {
  const cwd = process.env.JUNCTURE_MODELS;
  return globSync(['**', '.*', '.*/**'], { cwd }).filter((path) => statSync(join(cwd, path)).isFile());
};
const stateOf = async (name: string) => (await listModels()).find((model) => model.name === name)?.state;
const without = (files: Files, name: string) =>
  Object.fromEntries(Object.entries(files).filter(([each]) => each !== name));
const altered = (bytes: Buffer) => Buffer.concat([bytes.subarray(0, -1), Buffer.of(bytes.at(-1) ^ 1)]);

async function expectStored(name: string, files: Files) {
  const { folder } = await storedModel(name);
  for (const [file, bytes] of Object.entries(files))
    expect(readFileSync(join(folder, file)).equals(bytes), file).toBe(true);
}

async function expectRefused(given: string, message: RegExp) {
  await expect(getModel(given)).rejects.toThrow(message);
  expect(filesInStore()).toEqual([]);
}

/** Leaves the first 100,000 bytes of the weights, as a user does who stops a download. */
async function stopHalfway(hub: Awaited<ReturnType<typeof startHub>>) {
  const release = hub.holdAt(100_000);
  const abort = new AbortController();
  const getting = getModel(NAME, { signal: abort.signal });
  await expect.poll(() => stagedBytes(NAME)).toBeGreaterThan(100_000);
  abort.abort();
  await expect(getting).rejects.toThrow(/abort/);
  release();
}

describe('from the hub', () => {
  it('takes the checkpoint and nothing else, at one revision, and only once', async () => {
    const files = { ...TOY, 'README.md': Buffer.from('Read me'), 'pytorch_model.bin': Buffer.from('code') };
    const { hub } = await setUp(files);
    const bytes = Buffer.concat(Object.values(TOY)).length;
    expect(await lookUpModel(NAME)).toEqual({ name: NAME, bytes, licence: 'cc-by-4.0' });
    expect(filesInStore()).toEqual([]);
    const done = [];
    const record = await getModel(NAME, {
      onProgress: ({ doneBytes, totalBytes }) => done.push(doneBytes / totalBytes),
    });
    expect(record).toMatchObject({ revision: revisionOf(files), sha256: sha256(TOY[WEIGHTS]) });
    expect(done).toEqual(done.toSorted((a, b) => a - b));
    expect(done.at(-1)).toBe(1);
    await expectStored(NAME.toUpperCase(), TOY);
    expect(filesInStore()).toHaveLength(Object.keys(TOY).length + 1);
    expect(new Set(hub.requests.map(({ method }) => method))).toEqual(new Set(['GET']));
    hub.requests.length = 0;
    await getModel(NAME);
    expect(hub.requests).toEqual([]);
  });

  it('takes a fine-tune in shards, with vocab.json and merges.txt', async () => {
    const files = toyCheckpoint({ isFineTune: true });
    await setUp(files);
    await getModel(NAME);
    await expectStored(NAME, files);
  });

  it('holds a known model to its pinned revision and hashes, whatever the hub says', async () => {
    const hub = await startHub({ [TINY]: { ...TOY, 'config.json': Buffer.alloc(1983, ' ') } });
    ownStore(hub.url);
    await expectRefused(TINY, /config.json that arrived is not the one that was published/);
    expect(hub.requests.map(({ url }) => url)).toEqual([`/${TINY}/resolve/${knownModel(TINY).revision}/config.json`]);
  });

  it.each([
    ['altered', altered],
    ['too long', (bytes: Buffer) => Buffer.concat([bytes, bytes])],
  ])('refuses weights that arrive %s', async (_, spoil) => {
    const { hub } = await setUp();
    hub.sendWeights = (_, bytes, response) => response.end(spoil(bytes));
    await expectRefused(NAME, /model.safetensors that arrived is not the one/);
  });

  const config = JSON.parse(TOY['config.json'].toString());
  it.each([
    [
      'another kind of model',
      { ...TOY, 'config.json': jsonFile({ model_type: 'wav2vec2' }) },
      /not a Whisper checkpoint.*"wav2vec2"/,
    ],
    ['a repository with no config', without(TOY, 'config.json'), /no config.json/],
    ['weights in another format', without(TOY, WEIGHTS), /no model.safetensors/],
    [
      'a model too large for the memory',
      { ...TOY, 'config.json': jsonFile({ ...config, d_model: 1e6 }) },
      /needs about [\d.]+ GB of memory, and this computer has/,
    ],
  ])('refuses %s before any weights are downloaded', async (_, files, message) => {
    const { hub } = await setUp(files);
    await expectRefused(NAME, message);
    expect(hub.ranges()).toEqual([]);
  });

  it.each([
    ['cut off', { ...TOY, [WEIGHTS]: TOY[WEIGHTS].subarray(0, 200_000) }, /is cut off/],
    ['without a tokenizer', without(TOY, 'tokenizer.json'), /no tokenizer/],
    [
      'without a shard',
      without(toyCheckpoint({ isFineTune: true }), 'model-00002-of-00002.safetensors'),
      /lacks model-00002/,
    ],
  ])('refuses a checkpoint that was published %s, and such a folder', async (_, files, message) => {
    await setUp(files);
    await expectRefused(NAME, message);
    await expectRefused(scratch(files)(), message);
  });

  it('says what is wrong with a name', async () => {
    const { hub } = await setUp();
    await expectRefused('field/no-such', /^field\/no-such: .* has no such model/);
    hub.requests.length = 0;
    await expectRefused('whisper-small', /whole name is openai\/whisper-small/);
    for (const given of ['', '../no-such', 'a/b/c', 'a/b?c']) await expectRefused(given, /neither a folder nor a name/);
    await expectRefused(scratch(TOY)(WEIGHTS), /Give the folder/);
    expect(hub.requests).toEqual([]);
  });

  it('says so when there is no network, or a page to sign in, or no leave to use it', async () => {
    const { hub } = await setUp();
    hub.server.removeAllListeners('request').on('request', (_, response) => response.end('<html>Sign in</html>'));
    await expectRefused(NAME, /may want you to sign in/);
    hub.server.close();
    await expectRefused(NAME, /cannot be reached \(.*ECONNREFUSED.*copy its folder/);
    vi.stubEnv('HF_ENDPOINT', 'mirror');
    await expectRefused(NAME, /HF_ENDPOINT must be an address/);
    vi.stubEnv('HF_HUB_OFFLINE', '1');
    await expectRefused(TINY, /HF_HUB_OFFLINE/);
  });

  it('goes on by itself after breaks and after a stall', async () => {
    const { hub } = await setUp();
    vi.stubEnv('HF_HUB_DOWNLOAD_TIMEOUT', '1');
    hub.sendWeights = async (_, bytes, response) => {
      if (bytes.length <= 100_000) return response.end(bytes);
      const had = stagedBytes(NAME);
      response.write(bytes.subarray(0, 100_000));
      if (hub.ranges().length > 1) return;
      await vi.waitUntil(() => stagedBytes(NAME) === had + 100_000, 30_000);
      response.destroy();
    };
    await getModel(NAME);
    await expectStored(NAME, TOY);
    expect([...new Set(hub.ranges())]).toEqual(['all', 'bytes=100000-', 'bytes=200000-']);
  });

  it('keeps what arrived of a file that is cut off, and goes on from it at the next try', async () => {
    const { hub } = await setUp();
    const { sendWeights } = hub;
    hub.sendWeights = (_, bytes, response, { headers }) => response.end(bytes.subarray(0, headers.range ? 0 : 70_000));
    await expect(getModel(NAME)).rejects.toThrow(/sent only 70000 of the \d+ bytes.* is kept/);
    expect(await stateOf(NAME)).toBe('unfinished');
    await expect(storedModel(NAME)).rejects.toThrow(`juncture models get ${NAME}`);
    hub.sendWeights = sendWeights;
    await getModel(NAME);
    await expectStored(NAME, TOY);
    expect(hub.ranges().at(-1)).toBe('bytes=70000-');
  });

  it('resumes rightly from a server without ranges, from a spoiled part, and after a new revision', async () => {
    const { hub, at, repositories } = await setUp();
    const changes = [
      () => writeFileSync(at(`models/.unfinished/field--whisper-toy/${WEIGHTS}`), Buffer.alloc(100_000)),
      () => Object.assign(repositories, { [NAME]: toyCheckpoint({ value: 2 }) }),
      () => Object.assign(hub, { knowsRanges: false }),
    ];
    for (const change of changes) {
      await stopHalfway(hub);
      change();
      await getModel(NAME);
      await expectStored(NAME, repositories[NAME]);
      await removeModel(NAME);
    }
    await stopHalfway(hub);
    await removeModel(NAME);
    expect(filesInStore()).toEqual([]);
  });

  it('mends a stored model to the revision that it had, by the one file', async () => {
    const { hub } = await setUp();
    await getModel(NAME);
    writeFileSync(join((await storedModel(NAME)).folder, 'tokenizer.json'), altered(TOY['tokenizer.json']));
    await expect(storedModel(NAME)).rejects.toThrow(
      /tokenizer.json is missing or altered.*\n {2}juncture models get field/,
    );
    expect(await stateOf(NAME)).toBe('damaged');
    hub.requests.length = 0;
    await getModel(NAME);
    await expectStored(NAME, TOY);
    expect(hub.requests.map(({ url }) => url)).toEqual([`/${NAME}/resolve/${revisionOf(TOY)}/tokenizer.json`]);
  });

  it('goes through the proxy, with its password, unless NO_PROXY names the hub', async () => {
    const { hub } = await setUp();
    const proxy = await startProxy(hub.url);
    vi.stubEnv('HTTP_PROXY', proxy.url.replace('http://', 'anna:word@'));
    vi.stubEnv('NO_PROXY', '127.0.0.1');
    await lookUpModel(NAME);
    expect(proxy.tunnels).toEqual([]);
    vi.stubEnv('NO_PROXY', undefined);
    await getModel(NAME);
    const tunnel = { to: new URL(hub.url).host, authorization: `Basic ${btoa('anna:word')}` };
    expect(proxy.tunnels[0]).toEqual(tunnel);

    // This hub speaks no TLS, so the tunnel is all that there is to see.
    proxy.tunnels.length = 0;
    vi.stubEnv('HTTP_PROXY', undefined);
    vi.stubEnv('HTTPS_PROXY', proxy.url);
    vi.stubEnv('HF_ENDPOINT', hub.url.replace('http', 'https'));
    await expect(lookUpModel('field/other')).rejects.toThrow(/cannot be reached/);
    expect(proxy.tunnels).toEqual([{ to: tunnel.to }]);
  });

  it('sends a token only if one is given', async () => {
    const { hub } = await setUp();
    await lookUpModel(NAME);
    vi.stubEnv('HF_TOKEN', 'made-up');
    await lookUpModel(NAME);
    expect([0, -1].map((i) => hub.requests.at(i).headers.authorization)).toEqual([undefined, 'Bearer made-up']);
  });

  it('uses the hub’s own cache, also with no network, but not an altered file of it', async () => {
    const { hub, at } = await setUp();
    const cache = at('hf/hub/models--field--whisper-toy');
    const snapshot = join(cache, 'snapshots', revisionOf(TOY));
    for (const folder of [snapshot, join(cache, 'blobs'), join(cache, 'refs')]) mkdirSync(folder, { recursive: true });
    writeFileSync(join(cache, 'refs/main'), revisionOf(TOY));
    for (const [name, bytes] of Object.entries(TOY)) {
      const blob = join(cache, 'blobs', name === WEIGHTS ? sha256(bytes) : gitSha1(bytes));
      writeFileSync(blob, bytes);
      symlinkSync(blob, join(snapshot, name));
    }
    await getModel(NAME);
    expect(hub.requests.filter(({ url }) => !url.startsWith('/api'))).toEqual([]);
    await removeModel(NAME);

    writeFileSync(join(snapshot, WEIGHTS), altered(TOY[WEIGHTS]));
    await getModel(NAME);
    await expectStored(NAME, TOY);
    await removeModel(NAME);

    writeFileSync(join(snapshot, WEIGHTS), TOY[WEIGHTS]);
    hub.server.close();
    await getModel(NAME);
    await expectStored(NAME, TOY);
  });
});

describe.skipIf(!canMount)('on a disk of 4 MB', () => {
  it('refuses at once what has no room', async () => {
    const large = toyCheckpoint({ width: 256 });
    const { hub } = await setUp(large);
    vi.stubEnv('JUNCTURE_MODELS', mountSmallDisk());
    for (const given of [NAME, scratch(large)()])
      await expectRefused(given, /disk is too full: it needs 6 MB in .*, and 4 MB is free/);
    expect(hub.ranges()).toEqual([]);
  });

  it('gives the room back if the disk fills meanwhile, and can remove a model from a full one', async () => {
    const { hub } = await setUp();
    const disk = mountSmallDisk();
    vi.stubEnv('JUNCTURE_MODELS', join(disk, 'models'));
    const fill = () => expect(() => writeFileSync(join(disk, 'other'), Buffer.alloc(5e6))).toThrow(/ENOSPC/);
    const release = hub.holdAt(1000);
    const refused = expectRefused(NAME, /disk is full/);
    await expect.poll(hub.ranges).toHaveLength(1);
    fill();
    release();
    await refused;
    rmSync(join(disk, 'other'));
    await getModel(NAME);
    fill();
    await removeModel(NAME);
    expect(filesInStore()).toEqual([]);
  });
});

describe('from a folder', () => {
  const inFolder = (name: string, files: Files) =>
    scratch(Object.fromEntries(Object.entries(files).map(([file, bytes]) => [`${name}/${file}`, bytes])))(name);

  it('copies it, names it after the folder, and finds it by that folder when the stick is out', async () => {
    const { hub } = await setUp();
    const files = toyCheckpoint({ isFineTune: true });
    const folder = inFolder('Whisper für Yélî (v1.2)', files);
    await expect(storedModel(folder)).rejects.toThrow(`juncture models get "${folder}"`);
    expect((await getModel(folder)).name).toBe('Whisper-für-Yélî-v1.2');
    rmSync(folder, { recursive: true });
    await expectStored(folder, files);
    expect(hub.requests).toEqual([]);
  });

  it('never lets another model take the place of one, and keeps the same one once', async () => {
    await setUp();
    const folder = inFolder('model', TOY);
    await getModel(folder);
    expect((await getModel(inFolder('copy', TOY))).name).toBe('model');
    const retrained = toyCheckpoint({ value: 2 });
    writeFileSync(join(folder, WEIGHTS), retrained[WEIGHTS]);
    await expect(storedModel(folder)).rejects.toThrow(/models get/);
    expect((await getModel(folder)).name).toBe('model-2');
    await expectStored('model', TOY);
    await expectStored(folder, retrained);
    expect(await removeModel(folder)).toBe('model-2');
    expect(existsSync(join(folder, WEIGHTS))).toBe(true);
  });

  it('takes a copy of another computer’s model under its name, unless it was altered on the way', async () => {
    const { at } = await setUp();
    await getModel(NAME);
    cpSync((await storedModel(NAME)).folder, at('stick'), { recursive: true });
    await removeModel(NAME);
    writeFileSync(at(`stick/${WEIGHTS}`), altered(TOY[WEIGHTS]));
    await expectRefused(at('stick'), /model.safetensors has been altered/);
    writeFileSync(at(`stick/${WEIGHTS}`), TOY[WEIGHTS]);
    expect(await getModel(at('stick'))).toMatchObject({ name: NAME, licence: 'cc-by-4.0' });
  });

  it('checks the copy too, since a shard of an unusual name is not copied', async () => {
    await setUp();
    const index = jsonFile({ weight_map: { all: 'mine.safetensors' } });
    const files = { ...without(TOY, WEIGHTS), 'model.safetensors.index.json': index, 'mine.safetensors': TOY[WEIGHTS] };
    await expectRefused(scratch(files)(), /mine.safetensors/);
  });

  it('leaves nothing when it is cancelled, or the folder is no checkpoint', async () => {
    await setUp();
    const abort = new AbortController();
    await expect(getModel(scratch(TOY)(), { signal: abort.signal, onProgress: () => abort.abort() })).rejects.toThrow(
      /abort/,
    );
    await expectRefused(scratch({ 'anna.wav': '' })(), /not a Whisper checkpoint/);
  });

  it.skipIf(!hasTiny)('knows a known model by its content', async () => {
    const { at } = await setUp();
    mkdirSync(at('stick'));
    for (const file of ['config.json', 'generation_config.json', 'tokenizer.json', WEIGHTS])
      symlinkSync(join(MODELS_ENV.JUNCTURE_MODELS, 'openai--whisper-tiny', file), at(`stick/${file}`));
    expect(await getModel(at('stick'))).toMatchObject({ name: TINY, revision: knownModel(TINY).revision });
  });
});

it('remembers which model drafts, until that is removed', async () => {
  await setUp();
  await expect(chooseRecogniser(NAME)).rejects.toThrow(/models get/);
  await getModel(NAME);
  expect(chosenRecogniser()).toBe('openai/whisper-small');
  await chooseRecogniser(NAME.toUpperCase());
  expect(chosenRecogniser()).toBe(NAME);
  await removeModel(NAME);
  expect(chosenRecogniser()).toBe('openai/whisper-small');
  for (const name of [NAME, '..', '', '.unfinished'])
    await expect(removeModel(name)).rejects.toThrow(/not on this computer/);
});

it.skipIf(process.platform === 'darwin')('does not load a model into too little free memory', async () => {
  await setUp();
  await getModel(NAME);
  const free = vi.spyOn(process, 'availableMemory').mockReturnValue(1e8);
  onTestFinished(() => free.mockRestore());
  await expect(loadWhisper(await storedModel(NAME))).rejects.toThrow(/needs about .* of memory, and .* is free/);
});
