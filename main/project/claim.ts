// SQLite's locks and its index of the log do not reach from one machine to another. So whoever has a project open for
// writing keeps a small file beside it, and renews that file for as long as they do.

import { randomBytes } from 'node:crypto';
import {
  closeSync,
  copyFileSync,
  existsSync,
  fstatSync,
  fsyncSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { hostname, uptime } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { codeOf } from '../files/fault.ts';
import { isAlive, partialIn } from '../files/partials.ts';
import { removeFile, renameFile } from '../files/patiently.ts';
import { isOnShare } from '../files/share.ts';

const RENEW_EVERY_MS = 3000;
/** A claim that has not been renewed for this long is that of a machine which has crashed, sleeps or is cut off. */
export const SILENCE_MS = 30_000;
const SAME_START_MS = 10_000;

const claimantSchema = z.object({
  host: z.string().max(255),
  /** Tells machines of one name apart: Linux's id of this start and of this set of processes, or else when it started. */
  start: z.string().or(z.number()),
  pid: z.number().int().positive(),
  /** The device and inode of the project's folder. Two mounts of one share differ in it. */
  folder: z.string(),
  isOnShare: z.boolean(),
});

type Claimant = z.infer<typeof claimantSchema>;

/** The project can be read, but must not be written just now. */
export class ProjectInUse extends InputError {
  /** Who has it, as in "open on lab-3". */
  readonly where: string;

  constructor(path: string, where: string) {
    super(`${path} is open ${where}, and two cannot safely write to it at once. Close it there first.`);
    this.where = where;
  }
}

function startOfMachine(): Claimant['start'] {
  try {
    return `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()} ${readlinkSync('/proc/self/ns/pid')}`;
  } catch {
    return Date.now() - 1000 * uptime();
  }
}

function isSameMachine(a: Claimant, b: Claimant): boolean {
  return a.host === b.host && (a.start === b.start || Math.abs(Number(a.start) - Number(b.start)) < SAME_START_MS);
}

/** A `partner` shares SQLite's locks with us. One that is `over` can write no more, but a `silent` one may wake. */
function standingOf(
  other: Claimant | undefined,
  own: Claimant,
  isSilent: boolean,
): 'partner' | 'rival' | 'silent' | 'over' {
  if (!other) return isSilent ? 'over' : 'rival';
  const isLocal = !own.isOnShare && !other.isOnShare;
  const isSameFolder = other.folder === own.folder;
  if (isSameMachine(own, other)) {
    if (!isAlive(other.pid)) return 'over';
    // In another folder on a local disk, the claim came along with a copy.
    if (isLocal) return isSameFolder ? 'partner' : 'over';
    if (isSameFolder && (other.pid === own.pid || process.platform === 'win32')) return 'partner';
  }
  if (isSilent) return isLocal ? 'over' : 'silent';
  return isLocal && isSameFolder && other.host === own.host ? 'partner' : 'rival';
}

/** Opening a file makes a share's client ask the server, where `stat` may answer from its cache. */
function readClaim(path: string): { renewedMs: number; claimant?: Claimant } | undefined {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    return {
      renewedMs: fstatSync(file).mtimeMs,
      claimant: claimantSchema.parse(JSON.parse(readFileSync(file, 'utf8'))),
    };
  } catch (error) {
    // One that is being written, or that is another user's to read, still counts.
    const stats = codeOf(error) === 'ENOENT' ? undefined : statSync(path, { throwIfNoEntry: false });
    return stats && { renewedMs: stats.mtimeMs };
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Puts copies in the place of the project and its log, so that a machine which wakes holds only files without a name.
 * A share's client may still remember the old file under a name, so a machine that has lost its claim deletes nothing by name. */
function shutOut(project: string): void {
  for (const path of [`${project}-wal`, project].filter((each) => existsSync(each))) {
    const copy = partialIn(dirname(path));
    try {
      copyFileSync(path, copy);
      const file = openSync(copy, 'r+');
      fsyncSync(file);
      closeSync(file);
      renameFile(copy, path);
    } finally {
      removeFile(copy);
    }
  }
  removeFile(`${project}-shm`);
}

/** Whether the claim at a path has not been taken away. No cache answers this. */
export function isClaimed(claimPath: string): boolean {
  try {
    closeSync(openSync(claimPath, 'r'));
    return true;
  } catch {
    return false;
  }
}

/** Leave to write to a project. It throws `ProjectInUse` if another has that, and takes over from one who is silent. */
export class Claim {
  readonly path: string;
  readonly #text: string;
  readonly #timer: NodeJS.Timeout;
  #renewedMs = Date.now();

  constructor(given: string) {
    const project = existsSync(given) ? realpathSync(given) : given;
    const [folder, prefix] = [dirname(project), `.${basename(project)}-open-`];
    const { dev, ino } = statSync(folder, { bigint: true });
    const own = {
      host: hostname(),
      start: startOfMachine(),
      pid: process.pid,
      folder: `${dev} ${ino}`,
      isOnShare: isOnShare(project),
    };
    this.path = join(folder, prefix + randomBytes(6).toString('hex'));
    this.#text = JSON.stringify(own satisfies Claimant);
    try {
      // Each writes before it looks, so of two that come at once at least one sees the other.
      writeFileSync(this.path, this.#text, { flag: 'wx' });
      // By the clock of the share, since those of two machines may differ.
      const nowMs = statSync(this.path).mtimeMs;
      const others = readdirSync(folder).flatMap((name) => {
        const path = join(folder, name);
        const found =
          name.normalize().startsWith(prefix.normalize()) &&
          name.slice(-12) !== this.path.slice(-12) &&
          readClaim(path);
        return found
          ? {
              path,
              ...found,
              standing: standingOf(found.claimant, own, Math.abs(nowMs - found.renewedMs) > SILENCE_MS),
            }
          : [];
      });
      const rival = others.find(({ standing }) => standing === 'rival');
      if (rival) {
        const isHere = rival.claimant && isSameMachine(own, rival.claimant);
        throw new ProjectInUse(
          given,
          isHere ? 'in another Juncture on this computer' : `on ${rival.claimant?.host ?? 'another computer'}`,
        );
      }
      // The claim goes first: its holder looks for it after each commit, and so acknowledges nothing that the copies lack.
      for (const { path, standing } of others) if (standing !== 'partner') removeFile(path);
      if (others.some(({ standing }) => standing === 'silent')) shutOut(project);
    } catch (error) {
      this.#remove();
      throw error;
    }
    this.#timer = setInterval(() => this.#renew(), RENEW_EVERY_MS).unref();
  }

  #renew(): void {
    this.#renewedMs = Date.now();
    try {
      // In place, which needs no room on the disk, and does not bring back a claim that was taken away.
      writeFileSync(this.path, this.#text, { flag: 'r+' });
    } catch {
      // `isHeld` tells, before the next write.
    }
  }

  /** False once another has taken over. Asking renews it too, for a command that gives timers no turn. */
  get isHeld(): boolean {
    if (Date.now() - this.#renewedMs > RENEW_EVERY_MS) this.#renew();
    return isClaimed(this.path);
  }

  #remove(): void {
    try {
      removeFile(this.path);
    } catch {
      // A claim that is left behind falls silent.
    }
  }

  release(): void {
    clearInterval(this.#timer);
    this.#remove();
  }
}
