import { z } from 'zod';
import { DEFAULT_UTTERANCE_LIMITS } from '../../core/annotation/utterances.ts';
import { NO_SPEAKERS, SAME_SPEAKERS, type SpeakerRow, type SpeakerTable } from '../../core/corpus/speaker-table.ts';
import { InputError } from '../../core/errors.ts';
import { type EncodingHint, encodingHint, isEncoding } from '../../core/formats/code-pages.ts';
import { WRITABLE_FORMATS } from '../../core/formats/format-list.ts';
import { optionSchema } from '../../core/option-schema.ts';
import { SPEAKER_SOURCES } from '../../core/options.ts';
import { withCorrection } from '../../core/phones/corrections.ts';
import { NOTATIONS } from '../../core/phones/notation.ts';
import type { Project } from './project.ts';

export const methodOptions = z.record(z.string(), z.union([z.number(), z.boolean(), z.string()]));

const speakerRow = z
  .object({
    name: z.string().min(1),
    language: z.string(),
    dictionary: z.object({ id: z.string(), name: z.string() }).optional(),
    pitchFloorHz: optionSchema('pitchFloorHz').nullable(),
    pitchCeilingHz: optionSchema('pitchCeilingHz').nullable(),
    formantCeilingHz: optionSchema('formantCeilingHz').nullable(),
    columns: z.record(z.string(), z.string()),
    aliases: z.array(z.object({ speaker: z.string(), recording: z.number().optional() })).optional(),
    unnamed: z.literal(true).optional(),
  })
  .refine(
    ({ unnamed, aliases }) => !unnamed || aliases?.length === 1,
    'A person with no name needs one alias.',
  ) satisfies z.ZodType<SpeakerRow>;

export const utteranceLimits = z.object({
  leastPauseSeconds: optionSchema('leastPauseSeconds'),
  longestSeconds: optionSchema('longestSeconds'),
});

/** How many people share a microphone. Null where each has their own, or there is one speaker. */
export const speakerCount = optionSchema('speakerCount').or(z.literal('auto')).nullable();

export const settingsSchema = z.object({
  /** Folders searched for new recordings on every opening, as stored paths. */
  folders: z.array(z.string()),
  method: z.string(),
  options: methodOptions,
  /** Null stands for the method's own. */
  threshold: optionSchema('threshold').nullable(),
  phoneTier: z.string().min(1),
  wordTier: z.string().min(1),
  /** The tier of utterances that alignment takes its text from; empty for the transcript. */
  textTier: z.string(),
  /** An eSpeak NG language code, or `phones` where transcripts are phones already. */
  language: z.string(),
  /** The labels that the phone tier may hold, separated by white space. */
  inventory: z.string(),
  /** Pronunciations that the user corrected, as dictionary lines. */
  pronunciations: z.string(),
  dictionaryName: z.string(),
  /** The model in use; null for the bundled one. */
  model: z.number().nullable(),
  /** How many boundaries there were to learn from when learning was last done or declined. */
  learnedAt: z.number(),
  exportFolder: z.string(),
  resume: z.object({ recording: z.number(), start: z.number(), end: z.number(), cursor: z.number() }).nullable(),
  /** The tier that was last proposed into; empty for the phone tier. */
  proposalTier: z.string(),
  /** What is known of the speakers. One of whom nothing is known needs no row. */
  speakers: z.array(speakerRow),
  speakersFrom: z.enum(['', ...SPEAKER_SOURCES]),
  ...utteranceLimits.shape,
  speakerCount,
  /** The names of the tiers that the editor does not show, and the heights in pixels that others were given. */
  hiddenTiers: z.array(z.string()),
  tierHeights: z.record(z.string(), z.number().min(0).max(1000)),
  /** Where and how one recording was last exported, which Ctrl+S does again. Null until then. */
  quickExport: z.object({ folder: z.string(), format: z.enum(WRITABLE_FORMATS.map(({ id }) => id)) }).nullable(),
  /** A table of letters and their phones, for words that no dictionary has. */
  letters: z.string(),
  /** Null stands for that of the dictionary. */
  phoneSet: z.enum(NOTATIONS).nullable(),
  /** Whether phones in the IPA are marked for stress. */
  stress: z.boolean(),
  /** Of files that are not Unicode; empty for the usual one of the language. */
  encoding: z.string().refine((name) => name === '' || isEncoding(name), 'There is no such encoding.'),
  /** The dictionary in use, among those that the project holds; empty for none. */
  dictionaryId: z.string(),
  sameSpeakers: z.enum(SAME_SPEAKERS),
  /** The words that are masked in copies for sharing, as `secretsOf` reads them. */
  secrets: z.string(),
  /** Names and local words, which the recogniser is told may occur. */
  prompt: z.string(),
  /** Whether boundaries come from both networks. Null until the user has said. */
  accurate: z.boolean().nullable(),
});

export type Settings = z.infer<typeof settingsSchema>;

const DEFAULTS: Settings = {
  folders: [],
  method: 'neural',
  options: {},
  threshold: null,
  phoneTier: 'phones',
  wordTier: 'words',
  textTier: '',
  language: 'en-us',
  inventory: '',
  pronunciations: '',
  dictionaryName: '',
  model: null,
  learnedAt: 0,
  exportFolder: '',
  resume: null,
  proposalTier: '',
  ...NO_SPEAKERS,
  ...DEFAULT_UTTERANCE_LIMITS,
  speakerCount: null,
  hiddenTiers: [],
  tierHeights: {},
  quickExport: null,
  letters: '',
  phoneSet: null,
  stress: false,
  encoding: '',
  dictionaryId: '',
  secrets: '',
  prompt: '',
  accurate: null,
};

function readValue(project: Project, key: string): unknown {
  const value = project.sql('SELECT value FROM settings WHERE key = ?').pluck().get(key) as string | undefined;
  return value === undefined ? undefined : JSON.parse(value);
}

/** What is stored under these keys is no work of the user's. */
const INCIDENTAL = ['resume', 'backedUpChanges', 'hiddenTiers', 'tierHeights'];

function writeValues(project: Project, values: object): void {
  const incidental = Object.keys(values).every((key) => INCIDENTAL.includes(key));
  project.write(
    () => {
      for (const [key, value] of Object.entries(values)) {
        project.sql('INSERT OR REPLACE INTO settings VALUES (?, ?)').run(key, JSON.stringify(value));
      }
    },
    { incidental },
  );
}

export function readSettings(project: Project): Settings {
  const entries = Object.entries(settingsSchema.shape).map(([key, schema]) => {
    const parsed = schema.safeParse(readValue(project, key));
    return [key, parsed.success ? parsed.data : DEFAULTS[key as keyof Settings]];
  });
  return Object.fromEntries(entries) as Settings;
}

/** Whether the project's language is more than the one that every project starts with. */
export function hasChosenLanguage(project: Project): boolean {
  return readValue(project, 'language') !== undefined;
}

/** How the project's files are read where they are not Unicode. */
export function readEncoding(project: Project): EncodingHint | undefined {
  return encodingHint(readSettings(project));
}

export function writeSettings(project: Project, settings: Partial<Settings>): void {
  writeValues(project, settings);
}

export function correctPronunciation(project: Project, word: string, phones: string): void {
  project.write(() =>
    writeSettings(project, { pronunciations: withCorrection(readSettings(project).pronunciations, word, phones) }),
  );
}

const handoutSchema = z.object({
  id: z.string(),
  /** The name of the project that it was made from. */
  from: z.string(),
  /** Whom it is for; empty for whoever opens it. */
  labeller: z.string(),
  /** Set where it is a random sample, to be labelled with no sight of the first labeller's work or of the aligner's. */
  sample: z.object({ seed: z.number(), stretches: z.number() }).optional(),
});

export type Handout = z.infer<typeof handoutSchema>;

/** Undefined unless the project is a handout. */
export function readHandout(project: Project): Handout | undefined {
  return handoutSchema.safeParse(readValue(project, 'handout')).data;
}

/** A second labeller who began from Juncture's proposals would agree with the first wherever both let one stand. */
export function checkNotBlind(project: Project): void {
  if (readHandout(project)?.sample)
    throw new InputError('This sample measures how well two people agree, so Juncture proposes no boundaries in it.');
}

export function writeHandout(project: Project, handout: Handout): void {
  writeValues(project, { handout });
}

/** The project's `changeCount` at its last backup. */
export function readBackedUpChanges(project: Project): unknown {
  return readValue(project, 'backedUpChanges');
}

export function writeBackedUpChanges(project: Project, backedUpChanges: number): void {
  writeValues(project, { backedUpChanges });
}

export function readSpeakerSettings(project: Project): SpeakerTable {
  const { speakers, speakersFrom, sameSpeakers } = readSettings(project);
  return { speakers, speakersFrom, sameSpeakers };
}
