import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { AUDIO_EXTENSIONS } from '../../core/audio/extensions.ts';
import { count } from '../../core/count.ts';
import { InputError } from '../../core/errors.ts';
import type { EncodingHint } from '../../core/formats/code-pages.ts';
import { Reading } from '../../core/formats/draft.ts';
import {
  type KaldiSource,
  type KaldiUtterance,
  kaldiAnnotation,
  kaldiSideOf,
  kaldiSourceOf,
  readKaldiMap,
  readKaldiSegments,
} from '../../core/formats/kaldi.ts';
import { decodeText } from '../../core/formats/text.ts';
import { readTranscriptTable } from '../../core/formats/transcript-table.ts';
import { readWhole } from './annotation.ts';
import { type FoundText, findTexts, foldName } from './corpus.ts';
import { isFolder } from './walk.ts';

function keyOf(name: string): string {
  const path = foldName(name).replaceAll('\\', '/').replace(/^\.\//, '');
  const extension = extname(path);
  return AUDIO_EXTENSIONS.includes(extension.slice(1)) ? path.slice(0, -extension.length) : path;
}

const lastPartOf = (key: string): string => key.slice(key.lastIndexOf('/') + 1);

/** Pairs by the whole name; else by the end of the path, or by the file's name alone, where that leaves no doubt. */
function pairUp(names: readonly string[], texts: ReadonlyMap<string, FoundText>): (FoundText | undefined)[] {
  const keys = names.map(keyOf);
  const [ours, theirs] = [keys, [...texts.keys()]].map((all) => Map.groupBy(all, lastPartOf));
  const sharesEnd = (a: string, b: string): boolean => `/${a}`.endsWith(`/${b}`) || `/${b}`.endsWith(`/${a}`);
  return keys.map((key) => {
    const [alike = [], offered = []] = [ours, theirs].map((groups) => groups.get(lastPartOf(key)));
    if (texts.has(key)) return texts.get(key);
    const fitting =
      alike.length === 1 && offered.length === 1 ? offered : offered.filter((other) => sharesEnd(key, other));
    const isOnlyOurs = fitting.length === 1 && alike.every((other) => other === key || !sharesEnd(other, fitting[0]));
    return isOnlyOurs ? texts.get(fitting[0]) : undefined;
  });
}

type Texts = Awaited<ReturnType<typeof findTexts>>;

/** Kaldi's `text` with `segments` or `wav.scp` beside it: what is said in each file, under its name and that of its id. */
function textsInKaldi(path: string, text: string, encoding?: EncodingHint): Texts {
  const beside = (name: string): string => join(dirname(path), name);
  const read = (name: string): string =>
    existsSync(beside(name)) ? decodeText(readWhole(beside(name)), beside(name), encoding).text : '';
  const reading = new Reading(beside('segments'));
  const [entries, sides, speakers] = ['wav.scp', 'reco2file_and_channel', 'utt2spk'].map((name) =>
    readKaldiMap(read(name)),
  );
  const sourceOf = (id: string): KaldiSource & { file: string } => {
    const [source, side] = [kaldiSourceOf(entries.get(id) ?? ''), kaldiSideOf(sides.get(id) ?? '')];
    // Scoring calls a recording `A` even where it is the mix, and names the call even where each side has a file.
    const hasOwnFile = source.file !== undefined && lastPartOf(keyOf(source.file)) !== keyOf(side.file ?? '');
    const isOneSide = !hasOwnFile && (sidesOfFile.get(side.file)?.length ?? 0) > 1;
    return { file: source.file ?? side.file ?? id, channel: source.channel ?? (isOneSide ? side.channel : undefined) };
  };
  const sidesOfFile = Map.groupBy(sides.values(), (entry) => kaldiSideOf(entry).file);
  const said = readKaldiMap(text);
  const isTimed = existsSync(beside('segments'));
  // Without segments, each utterance is all of its recording.
  const segments = isTimed ? read('segments') : Array.from(said.keys(), (id) => `${id} ${id} 0 -1`).join('\n');
  const utterances = readKaldiSegments(segments, said, speakers, reading);
  const sources = new Map(Array.from(new Set(utterances.map((one) => one.recording)), (id) => [id, sourceOf(id)]));
  const byFile = Map.groupBy(utterances, ({ recording }) => sources.get(recording)?.file ?? recording);
  const texts = Array.from(byFile).flatMap(([file, own]): Texts['texts'] => {
    const textOf = (some: KaldiUtterance[]): FoundText => ({
      annotationPaths: [],
      transcriptPath: path,
      ...(isTimed || some.length > 1 ? { utterances: kaldiAnnotation(some, reading) } : { transcript: some[0].text }),
    });
    const placed = own.map((one) => ({ ...one, channel: one.channel ?? sources.get(one.recording)?.channel }));
    // A file that has the name of an id was cut from the source, and holds that side alone.
    const ids = [...Map.groupBy(own, ({ recording }) => recording)].filter(
      ([id]) => keyOf(id) !== lastPartOf(keyOf(file)),
    );
    return [
      ...ids.map(([id, some]): [string, FoundText] => [
        id,
        textOf(some.map((one) => ({ ...one, channel: undefined }))),
      ]),
      [file, textOf(placed)],
    ];
  });
  const [unlisted, ...more] = entries.size > 0 ? [...sources.keys()].filter((id) => !entries.has(id)) : [];
  const others = more.length > 0 ? `, nor for ${count(more.length, 'other')}` : '';
  const lacking = `${beside('wav.scp')}: it has no line for the recording "${unlisted}"${others}. Add it, or its text goes only to a file of that name.`;
  return { texts, warnings: [...new Set(reading.warnings), ...(unlisted === undefined ? [] : [lacking])] };
}

function textsInTable(path: string, encoding?: EncodingHint): Texts {
  const { text, warnings } = decodeText(readWhole(path), path, encoding);
  if (basename(path) === 'text' && ['segments', 'wav.scp'].some((name) => existsSync(join(dirname(path), name)))) {
    const found = textsInKaldi(path, text, encoding);
    return { ...found, warnings: [...warnings, ...found.warnings] };
  }
  const reading = new Reading(path);
  const rows = Map.groupBy(readTranscriptTable(text, reading), ({ recording }) => keyOf(recording));
  const texts = Array.from(rows, ([key, own]): [string, FoundText] => [
    key,
    { annotationPaths: [], transcriptPath: path, transcript: own.map((row) => row.text).join('\n') },
  ]);
  return { texts, warnings: [...warnings, ...reading.warnings] };
}

/** The text of each named recording, from another folder or from one table. It refuses a source that has none of them. */
export async function textsFrom(
  source: string,
  names: readonly string[],
  encoding?: EncodingHint,
): Promise<{ texts: (FoundText | undefined)[]; warnings: string[] }> {
  const { texts: found, warnings } = (await isFolder(source))
    ? await findTexts(source)
    : textsInTable(source, encoding);
  const texts = pairUp(names, new Map(found.map(([name, text]) => [keyOf(name), text])));
  if (names.length > 0 && !texts.some(Boolean)) {
    const example = found.length > 0 ? `The first that it names is "${found[0][0].slice(0, 60)}"` : 'It names none';
    throw new InputError(`${source}: it has the text of none of the recordings, such as "${names[0]}". ${example}.`);
  }
  return { texts, warnings };
}
