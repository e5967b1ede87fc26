// The columns of the table of measurements. New ones go last, since people's scripts count on the order.
import { speakerOfTier } from '../annotation/speaker-tiers.ts';
import type { Cell } from '../formats/spreadsheet.ts';
import type { PhoneContext, WordContext } from './context.ts';
import type { Values } from './measure.ts';
import { semitones } from './normalising.ts';
import { type Row, whyEmpty } from './row.ts';
import { SHAPE_COEFFICIENTS } from './shapes.ts';
import type { VoiceQuality } from './voice-quality.ts';

export type Column = [name: string, cell: (row: Row) => Cell];

export const VALUES = ['f0', 'f1', 'f2', 'f3', 'intensity'] as const;

export function rounded(value: number | undefined, decimals: number): number | undefined {
  return value !== undefined && Number.isFinite(value)
    ? Math.round(value * 10 ** decimals) / 10 ** decimals
    : undefined;
}

function valueColumns(suffix: string, valuesOf: (row: Row) => Values): Column[] {
  return VALUES.map((key) => [key + suffix, (row): Cell => rounded(valuesOf(row)[key], 2)]);
}

export function pointColumns(points: readonly number[]): Column[] {
  return points.flatMap((percent, i) => valueColumns(`_${percent}`, (row) => row.points[i]));
}

function textColumns(...keys: ('file' | 'tier' | 'label' | 'word' | 'previous' | 'next' | 'utterance')[]): Column[] {
  return keys.map((key) => [key, (row): Cell => row[key]]);
}

function edgeColumns(side: 'start' | 'end'): Column[] {
  return [
    [`${side}_checked`, (row): Cell => row[`${side}Edge`]?.checked],
    [`${side}_confidence`, (row): Cell => rounded(row[`${side}Edge`]?.confidence, 3)],
  ];
}

export const FIRST: Column[] = [
  ...textColumns('file', 'tier', 'label'),
  ['start', ({ start }): Cell => start],
  ['end', ({ end }): Cell => end],
  ['duration', ({ start, end }): Cell => rounded(end - start, 9)],
  ...valueColumns('', (row) => row),
  ...textColumns('word', 'previous', 'next'),
  ['speaker', ({ speaker }): Cell => speaker],
];

export const LATER: Column[] = [
  ['channel', ({ channel }): Cell => (channel === undefined ? 'mix' : channel + 1)],
  ['stress', ({ stress }): Cell => stress],
  ...textColumns('utterance'),
  ...edgeColumns('start'),
  ...edgeColumns('end'),
  ...[0, 1, 2].map((n): Column => [`b${n + 1}`, ({ bandwidths }): Cell => rounded(bandwidths[n], 2)]),
  ['cog', ({ moments }): Cell => rounded(moments?.centreOfGravityHz, 2)],
  ['sd', ({ moments }): Cell => rounded(moments?.deviationHz, 2)],
  ['skewness', ({ moments }): Cell => rounded(moments?.skewness, 4)],
  ['kurtosis', ({ moments }): Cell => rounded(moments?.kurtosis, 4)],
  ['closure', ({ stop }): Cell => rounded(stop?.closure && stop.closure.end - stop.closure.start, 6)],
  ['vot', ({ vot }): Cell => rounded(vot, 6)],
  ...valueColumns('_mean', ({ means }) => means),
  ['pitch_floor', ({ settings }): Cell => settings.pitchFloorHz],
  ['pitch_ceiling', ({ settings }): Cell => settings.pitchCeilingHz],
  [
    'formant_ceiling',
    ({ settings, analysis }): Cell => (analysis === 'left out' ? undefined : settings.formantCeilingHz),
  ],
  ['analysis', ({ analysis }): Cell => analysis],
  ['doubtful', ({ doubtful }): Cell => (doubtful === undefined ? undefined : doubtful ? 'yes' : 'no')],
];

/** These follow the columns of tracks. `points` are the percentages of the further points. */
export function lastColumns(points: readonly number[]): Column[] {
  return [
    ['person', ({ person }): Cell => person.name],
    ['draft', ({ draft }): Cell => (draft ? 'yes' : 'no')],
    ['phoneme', ({ phoneme }): Cell => phoneme?.label],
    ['previous_phoneme', ({ phoneme }): Cell => phoneme?.previous],
    ['next_phoneme', ({ phoneme }): Cell => phoneme?.next],
    ['burst', ({ onset }): Cell => rounded(onset?.burst, 6)],
    ['voice_onset', ({ onset }): Cell => rounded(onset?.voicing, 6)],
    ['vot_checked', ({ onset, ownOnset }): Cell => onset && (ownOnset ? 'yes' : 'no')],
    ['vot_confidence', ({ onset }): Cell => rounded(onset?.confidence, 3)],
    ['pitch_edit', ({ pitchEdits }): Cell => pitchEdits.join(' ')],
    ['flags', ({ flags }): Cell => flags.join(' ')],
    ['empty', (row): Cell => whyEmpty(row, points).join('; ')],
    ['start_checked_by', ({ startEdge }): Cell => startEdge?.checker],
    ['end_checked_by', ({ endEdge }): Cell => endEdge?.checker],
  ];
}

function ofWord(name: string, cell: (word: WordContext, row: Row) => Cell): Column {
  return [name, (row): Cell => row.context?.word && cell(row.context.word, row)];
}

function ofPhone(name: string, cell: (phone: PhoneContext) => Cell): Column {
  return [name, ({ context }): Cell => context?.phone && cell(context.phone)];
}

/** No two in a table are alike, whatever their recordings and speakers. */
const idOf = ({ file, tier }: Row, own: string): string => [file, speakerOfTier(tier), own].filter(Boolean).join('/');

export const CONTEXT: Column[] = [
  ofPhone('syllable', ({ syllable }) => syllable?.text),
  ofPhone('syllable_part', ({ part }) => part),
  ofPhone('syllable_in_word', ({ syllable }) => syllable?.number),
  ofWord('syllables_of_word', ({ syllables }) => syllables),
  ofPhone('phone_in_word', ({ inWord }) => inWord),
  ofPhone('phones_of_word', ({ ofWord: count }) => count),
  ofWord('word_in_utterance', ({ inUtterance }) => inUtterance),
  ofWord('words_of_utterance', ({ ofUtterance }) => ofUtterance),
  ofWord('word_id', ({ number }, row) => idOf(row, `w${number}`)),
  ofWord('utterance_id', ({ utterance }, row) => idOf(row, `u${utterance}`)),
  ofWord('previous_word', ({ previous }) => previous),
  ofWord('next_word', ({ next }) => next),
  ofWord('pause_before', ({ pauseBefore }) => rounded(pauseBefore, 6)),
  ofWord('pause_after', ({ pauseAfter }) => rounded(pauseAfter, 6)),
  ['speech_rate', ({ context }): Cell => rounded(context?.rate, 3)],
  ...[0, 1, 2, 3].flatMap((n) =>
    Array.from(
      { length: SHAPE_COEFFICIENTS },
      (_, k): Column => [`f${n}_dct${k}`, ({ shapes }): Cell => rounded(shapes?.[n]?.[k], 2)],
    ),
  ),
  ['f0_semitones', ({ f0 }): Cell => rounded(f0 && semitones(f0), 3)],
];

function ofQuality(name: string, key: keyof VoiceQuality, decimals: number): Column {
  return [name, ({ quality }): Cell => rounded(quality?.[key], decimals)];
}

export const VOICE: Column[] = [
  ofQuality('h1h2', 'h1h2', 2),
  ofQuality('h1h2_corrected', 'h1h2Corrected', 2),
  ofQuality('h1a3', 'h1a3', 2),
  ofQuality('h1a3_corrected', 'h1a3Corrected', 2),
  ofQuality('cpps', 'cpps', 2),
  ofQuality('hnr', 'hnr', 2),
  ofQuality('jitter', 'jitter', 5),
  ofQuality('shimmer', 'shimmer', 5),
  ofQuality('voiced_share', 'voiced', 3),
];

const MEASURED = /^(duration|(f\d|intensity)(_mean)?|b\d|cog|sd|skewness|kurtosis|closure|vot)$/;

/** The columns that hold what was measured in the sound, and not where, how or by whom. */
export function measuredColumns({ points = [], voice }: { points?: readonly number[]; voice?: boolean }): Column[] {
  return [
    ...[...FIRST, ...LATER].filter(([name]) => MEASURED.test(name)),
    ...pointColumns(points),
    ...(voice ? VOICE : []),
  ];
}
