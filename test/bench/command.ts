import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Annotation } from '../../core/annotation/annotation.ts';
import { readAnnotation } from '../../core/formats/index.ts';
import { shareModels } from '../support/models.ts';
import { costOf } from './cost.ts';

/** The built command where there is one, since stripping types at start-up is no cost of the product's. */
const BUILT = process.env.JUNCTURE_BIN ?? join(import.meta.dirname, '../../dist/main/cli/bin.js');
const BIN = existsSync(BUILT) ? BUILT : join(import.meta.dirname, '../../main/cli/bin.ts');

export const scratch = mkdtempSync(join(tmpdir(), 'juncture-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));
let runs = 0;
// The models are the user's, but nothing that Whisper has heard is found from an earlier run.
shareModels();
process.env.JUNCTURE_HOME ??= join(scratch, 'home');
process.env.JUNCTURE_CACHE ??= join(scratch, 'cache');

export const MODES = { Default: [], '`--accurate`': ['--accurate'] };
export const LANGUAGES = { english: 'en', german: 'de' };
export const TITLES = { english: 'English', german: 'German', wordlists: 'Word lists' };
export const SCENES = {
  'en-two-microphones': 'English, two microphones',
  'de-two-microphones': 'German, two microphones',
  'en-one-microphone': 'English, one microphone',
  'de-one-microphone': 'German, one microphone',
  'en-untranscribed': 'English, with another voice',
  'en-music': 'English, with music',
};

/** A benchmark runs the parts that its command line names, or else all. */
export const isAsked = (part: string): boolean => process.argv.length < 3 || process.argv.includes(part);

/** Runs `juncture COMMAND INPUT -o OUT ...`, and gives what that cost and a reader of its TextGrids. */
export function juncture(command: string, input: string, ...options: string[]) {
  const folder = join(scratch, `out-${runs++}`);
  // Started by way of `env`, since a direct child would inherit this process's peak memory.
  const cost = costOf('env', [process.execPath, BIN, command, input, '-o', folder, ...options]);
  const read = (name: string) => readAnnotation(readFileSync(join(folder, `${name}.TextGrid`)), name);
  return { ...cost, read };
}

/** What `juncture compare` prints. */
export function compare(...args: string[]): string {
  return execFileSync(process.execPath, [BIN, 'compare', ...args], { encoding: 'utf8', maxBuffer: 1 << 30 });
}

export function confidencesOf({ annotation }: { annotation: Annotation }): { time: number; confidence: number }[] {
  const tier = annotation.tiers.find(({ name }) => name === 'confidence');
  return tier?.kind === 'point' ? tier.items.map(({ time, text }) => ({ time, confidence: Number(text) })) : [];
}
