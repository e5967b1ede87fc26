import { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { totalmem } from 'node:os';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { formatBytes } from '../../core/bytes.ts';
import { InputError } from '../../core/errors.ts';
import { checkTensors, neededBytes, type WhisperConfig, whisperConfig } from '../../core/whisper/config.ts';
import { type RangedFile, Tensors } from '../../core/whisper/safetensors.ts';
import { Vocabulary } from '../../core/whisper/vocabulary.ts';

const WEIGHTS = 'model.safetensors';
const SHARDS = 'model.safetensors.index.json';
export const NO_CONFIG = 'It is not a Whisper checkpoint: it has no config.json.';
export const NO_WEIGHTS = `It has no ${WEIGHTS}. Juncture reads weights in no other format.`;

/** A Whisper checkpoint as its makers publish it. Its weights' files stay open until it is closed. */
export interface Checkpoint {
  config: WhisperConfig;
  tensors: Tensors;
  /** About how much memory it takes to run. */
  neededBytes: number;
  close(): void;
}

function readText(folder: string, name: string): string | undefined {
  return existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8') : undefined;
}

function readJson(folder: string, name: string): unknown {
  const text = readText(folder, name);
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    throw new InputError(`Its ${name} is damaged or cut off.`);
  }
}

function readConfig(folder: string): WhisperConfig {
  const json = readJson(folder, 'config.json');
  if (json === undefined) throw new InputError(NO_CONFIG);
  return whisperConfig(json);
}

function weightFiles(folder: string): string[] {
  if (existsSync(join(folder, WEIGHTS))) return [WEIGHTS];
  const index = z.object({ weight_map: z.record(z.string(), z.string()) }).safeParse(readJson(folder, SHARDS)).data;
  if (!index) throw new InputError(NO_WEIGHTS);
  const names = [...new Set(Object.values(index.weight_map).map((name) => basename(name)))];
  const missing = names.find((name) => !existsSync(join(folder, name)));
  if (missing) throw new InputError(`It lacks ${missing}, which ${SHARDS} names.`);
  return names;
}

function rangedFile(name: string, descriptor: number): RangedFile {
  const read = (start: number, length: number): Uint8Array => {
    const bytes = new Uint8Array(length);
    for (let at = 0; at < length; ) {
      const count = readSync(descriptor, bytes, at, length - at, start + at);
      if (count === 0) throw new InputError(`${name} was cut off while it was being read.`);
      at += count;
    }
    return bytes;
  };
  return { name, size: fstatSync(descriptor).size, read };
}

/** Reads the sizes and checks the weights against them. An error says what is wrong with "it", the checkpoint. */
export function openCheckpoint(folder: string): Checkpoint {
  const config = readConfig(folder);
  const descriptors: number[] = [];
  const close = (): void => {
    for (const descriptor of descriptors.splice(0)) closeSync(descriptor);
  };
  try {
    const files = weightFiles(folder).map((name) => {
      const descriptor = openSync(join(folder, name), 'r');
      descriptors.push(descriptor);
      return rangedFile(name, descriptor);
    });
    const tensors = new Tensors(files);
    checkTensors(config, tensors);
    return { config, tensors, neededBytes: neededBytes(config), close };
  } catch (error) {
    close();
    throw error;
  }
}

/** The checkpoint's tokens and languages. Throws if its tokenizer's files are missing or damaged. */
export function readVocabulary(folder: string): Vocabulary {
  const tokenizer = readJson(folder, 'tokenizer.json');
  return new Vocabulary({
    tokenizer: tokenizer ?? {
      model: {
        vocab: readJson(folder, 'vocab.json'),
        merges: readText(folder, 'merges.txt')?.trim().split(/\r?\n/).slice(1),
      },
      added_tokens: Object.entries(readJson(folder, 'added_tokens.json') ?? {}).map(([content, id]) => ({
        content,
        id,
      })),
    },
    generation: readJson(folder, 'generation_config.json') ?? readJson(folder, 'config.json'),
  });
}

/** Refuses, from config.json alone, a model of another kind or one that this computer could never run. */
export function checkConfig(folder: string): void {
  const needed = neededBytes(readConfig(folder));
  const memory = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  if (memory < needed)
    throw new InputError(
      `It needs about ${formatBytes(needed)} of memory, and this computer has ${formatBytes(memory)}. Choose a smaller model.`,
    );
}

/** Refuses a folder that is not a whole checkpoint which this computer can run. */
export function checkCheckpoint(folder: string): void {
  checkConfig(folder);
  openCheckpoint(folder).close();
  readVocabulary(folder);
}
