// The cache that Hugging Face's own programs keep. Juncture only reads it.
import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { checkpointFiles, type Offer, type OfferedFile, sizeOf } from './offer.ts';

function cacheOf(name: string): string {
  const { HF_HUB_CACHE, HUGGINGFACE_HUB_CACHE, HF_HOME, XDG_CACHE_HOME } = process.env;
  const home = HF_HOME || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'huggingface');
  return join(HF_HUB_CACHE || HUGGINGFACE_HUB_CACHE || join(home, 'hub'), `models--${name.replace('/', '--')}`);
}

/** Where the cache would have a file: under its revision, or under its hash if it came with another revision. */
export function cachedPaths({ name, revision, files }: Offer, file: string): string[] {
  const hash = files[file].sha256 ?? files[file].gitSha1;
  return [join(cacheOf(name), 'snapshots', revision, file), ...(hash ? [join(cacheOf(name), 'blobs', hash)] : [])];
}

/** A file of the cache is a link to one that is named by its hash, except where the system has no links. */
function cachedFile(path: string): OfferedFile {
  const hash = basename(realpathSync(path));
  const [sha256, gitSha1] = [/^[\da-f]{64}$/, /^[\da-f]{40}$/].map((form) => form.exec(hash)?.[0]);
  return { bytes: sizeOf(path), sha256, gitSha1 };
}

/** The model as the cache last saw it, for when the hub cannot be asked. */
export function offerInCache(name: string): Offer | undefined {
  try {
    const revision = readFileSync(join(cacheOf(name), 'refs', 'main'), 'utf8').trim();
    const folder = join(cacheOf(name), 'snapshots', revision);
    const files = checkpointFiles(readdirSync(folder)).map((file) => [file, cachedFile(join(folder, file))]);
    return { name, revision, files: Object.fromEntries(files) };
  } catch {
    return undefined;
  }
}
