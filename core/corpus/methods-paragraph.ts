// The paragraph on methods for a paper, from what a project recorded of its jobs and what its tiers hold.
import type { AcousticSettings } from '../acoustics/settings.ts';
import { count, withThousands } from '../count.ts';

/** One job, with all that decided its result. */
export interface WorkRecord {
  kind: string;
  /** ISO 8601. */
  date: string;
  /** Juncture's. Absent for work that was not recorded, whose other facts are the project's present ones. */
  version?: string;
  model: { name: string; sha256: string; isBundled: boolean };
  recogniser?: { name: string; sha256: string };
  language: string;
  dictionary?: { name: string; id: string };
  /** The project's settings that bear on results. */
  settings: Record<string, unknown> & { corrections?: number; letters?: boolean; accurate?: boolean };
  /** What the job was asked. */
  input: Record<string, unknown>;
}

export interface WorkCounts {
  recordings: number;
  seconds: number;
  /** Of the tiers of phones. The six kinds add up to `all`. */
  boundaries: Record<'all' | 'checked' | 'moved' | 'added' | 'bulk' | 'imported' | 'unchecked', number>;
  /** Utterances that are still drafts. */
  drafts: number;
  leftOut: Record<'recordings' | 'boundaries' | 'unsaidWords' | 'vowels', number>;
  corrected: Record<'vowels' | 'stops' | 'pitchStretches', number>;
}

export interface MethodsReport {
  paragraph: string;
  citations: string[];
}

const SOURCES = {
  boersma: [
    'Boersma, 1993',
    'Boersma, P. (1993). Accurate short-term analysis of the fundamental frequency and the harmonics-to-noise ratio of a sampled sound. *Proceedings of the Institute of Phonetic Sciences*, 17, 97–110.',
  ],
  barreda: [
    'Barreda, 2021',
    'Barreda, S. (2021). Fast Track: Fast (nearly) automatic formant-tracking using Praat. *Linguistics Vanguard*, 7(1), 20200051.',
  ],
  cmudict: ['Carnegie Mellon University, n.d.', 'Carnegie Mellon University (n.d.). *The CMU Pronouncing Dictionary*.'],
  escudero: [
    'Escudero et al., 2009',
    'Escudero, P., Boersma, P., Rauber, A. S., & Bion, R. A. H. (2009). A cross-dialect acoustic description of vowels: Brazilian and European Portuguese. *Journal of the Acoustical Society of America*, 126(3), 1379–1393.',
  ],
  espeak: ['eSpeak NG, n.d.', 'eSpeak NG (n.d.). *eSpeak NG text-to-speech* [Computer software].'],
  hillenbrand: [
    'Hillenbrand & Houde, 1996',
    'Hillenbrand, J., & Houde, R. A. (1996). Acoustic correlates of breathy vocal quality: Dysphonic voices and continuous speech. *Journal of Speech and Hearing Research*, 39(2), 311–321.',
  ],
  iseli: [
    'Iseli et al., 2007',
    'Iseli, M., Shue, Y.-L., & Alwan, A. (2007). Age, sex, and vowel dependencies of acoustic measures related to the voice source. *Journal of the Acoustical Society of America*, 121(4), 2283–2295.',
  ],
  lobanov: [
    'Lobanov, 1971',
    'Lobanov, B. M. (1971). Classification of Russian vowels spoken by different speakers. *Journal of the Acoustical Society of America*, 49(2B), 606–608.',
  ],
  nearey: [
    'Nearey, 1978',
    'Nearey, T. M. (1978). *Phonetic feature systems for vowels*. Indiana University Linguistics Club.',
  ],
  radford: [
    'Radford et al., 2023',
    'Radford, A., Kim, J. W., Xu, T., Brockman, G., McLeavey, C., & Sutskever, I. (2023). Robust speech recognition via large-scale weak supervision. *Proceedings of the 40th International Conference on Machine Learning*, 28492–28518.',
  ],
} as const;

type Cite = (source: keyof typeof SOURCES) => string;

const SHORT_HASH = 12;
const list = (parts: readonly (string | false | undefined)[]): string =>
  new Intl.ListFormat('en-GB').format(parts.filter((part) => typeof part === 'string'));
const tool = ({ version }: WorkRecord): string =>
  version ? `Juncture ${version}` : 'Juncture (the version was not recorded)';

function modelOf({ model, settings }: WorkRecord, cite: Cite): string {
  const own = `${model.isBundled ? 'its bundled model' : `the model “${model.name}”`} (SHA-256 ${model.sha256.slice(0, SHORT_HASH)})`;
  return settings.accurate ? `${own}, mixed with a network on Whisper’s encoder (${cite('radford')})` : own;
}

function pronunciationsOf({ language, dictionary, settings }: WorkRecord, cite: Cite): string {
  if (language === 'phones' || language === 'ipa') return 'The transcripts gave the phones.';
  const rules = `the rules of eSpeak NG for “${language}” (${cite('espeak')})`;
  const sources = [
    dictionary && `the dictionary “${dictionary.name}”`,
    settings.letters && 'a table of letters',
    /^en(-us)?$/.test(language) && `the CMU Pronouncing Dictionary (${cite('cmudict')})`,
    language !== 'und' && rules,
  ];
  const corrected = settings.corrections ? `, with ${count(settings.corrections, 'correction')} of our own` : '';
  return `Pronunciations came from ${list(sources)}${corrected}.`;
}

function measuring(record: WorkRecord, cite: Cite): string {
  const {
    acoustics,
    auto,
    context,
    voice,
    leaveOut = [],
  } = record.input as { acoustics: AcousticSettings; leaveOut?: string[] } & Record<string, unknown>;
  const { pitchFloorHz, pitchCeilingHz, formantCeilingHz, formantCount } = acoustics;
  const settings = auto
    ? `Each speaker’s pitch range and formant ceiling were found from their speech (${cite('escudero')}), and each vowel was given the smoothest of several analyses (${cite('barreda')}).`
    : `Unless a speaker had settings of their own, the pitch range was ${pitchFloorHz} to ${pitchCeilingHz} Hz, and ${formantCount} formants were sought below ${formantCeilingHz} Hz.`;
  return [
    `Measurements were taken with ${tool(record)}: f0 by autocorrelation (${cite('boersma')}), formants by linear prediction, and voice onset times from the burst and the onset of voicing that it found in the signal.`,
    settings,
    context &&
      `Formants were normalised within each speaker by z-scores (${cite('lobanov')}) and by the log mean (${cite('nearey')}).`,
    voice &&
      `H1–H2 and H1–A3 were corrected for formants (${cite('iseli')}), and the smoothed cepstral peak prominence (${cite('hillenbrand')}), the harmonics-to-noise ratio, jitter and shimmer were measured as Praat defines them.`,
    leaveOut.length > 0 &&
      `Intervals that it flagged as ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(leaveOut.map((flag) => `“${flag}”`))} were left out.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** What a job did; nothing for one that no paper would tell of. */
function sentencesOf(record: WorkRecord, cite: Cite): string[] {
  const { kind, recogniser, input } = record;
  const aligned = (): string[] => [
    `Words and phones were aligned with ${tool(record)}, using ${modelOf(record, cite)}.`,
    pronunciationsOf(record, cite),
  ];
  if (kind === 'transcribe')
    return [`Transcripts were drafted with ${recogniser?.name ?? 'Whisper'} (${cite('radford')}).`, ...aligned()];
  if (kind === 'align') return aligned();
  if (kind === 'propose')
    return [
      `Boundaries were proposed without a transcript by ${tool(record)}, using ${input.method === 'neural' ? modelOf(record, cite) : `its method “${input.method}”`}.`,
    ];
  if (kind === 'learn') return ['The model was adapted to the boundaries that had been checked.'];
  if (kind === 'refresh') return [`Unchecked boundaries were placed again using ${modelOf(record, cite)}.`];
  return kind === 'splitStops' ? ['Stops were split automatically into closure and release.'] : [];
}

function checking({ boundaries, drafts }: WorkCounts): string[] {
  const { all, checked, moved, added, bulk, imported, unchecked } = boundaries;
  const part = (number: number, what: string): string | false =>
    number > 0 &&
    `${withThousands(number)} (${((100 * number) / all).toFixed(1)}%) ${number === 1 ? 'was' : 'were'} ${what}`;
  const parts = [
    part(checked, 'checked and kept'),
    part(moved, 'moved by hand'),
    part(added, 'placed by hand'),
    part(bulk, 'accepted in bulk by their confidence'),
    part(imported, 'taken from existing annotations'),
    part(unchecked, 'left unchecked'),
  ];
  return [
    ...(all > 0 ? [`Of ${count(all, 'phone boundary', 'phone boundaries')}, ${list(parts)}.`] : []),
    ...(drafts > 0 ? [`The drafts of ${count(drafts, 'utterance')} were not confirmed by a person.`] : []),
  ];
}

function corrections({ leftOut, corrected }: WorkCounts): string[] {
  const omitted = list([
    leftOut.recordings > 0 && count(leftOut.recordings, 'recording'),
    leftOut.boundaries > 0 && count(leftOut.boundaries, 'proposed boundary', 'proposed boundaries'),
    leftOut.unsaidWords > 0 && `${count(leftOut.unsaidWords, 'word')} of the transcripts that had not been said`,
    leftOut.vowels > 0 && `the formants of ${count(leftOut.vowels, 'vowel')}`,
  ]);
  const mended = list([
    corrected.vowels > 0 && `the formant analysis of ${count(corrected.vowels, 'vowel')}`,
    corrected.stops > 0 && `the voice onset time of ${count(corrected.stops, 'stop')}`,
    corrected.pitchStretches > 0 && `the pitch of ${count(corrected.pitchStretches, 'stretch', 'stretches')}`,
  ]);
  return [mended && `We set ${mended} by hand.`, omitted && `We left out ${omitted}.`].filter(Boolean);
}

/** `work` is in the order in which it was done. Of the measuring, only the last counts. */
export function methodsReport(work: readonly WorkRecord[], counts: WorkCounts, version: string): MethodsReport {
  const cited = new Set<string>();
  const cite: Cite = (source) => {
    cited.add(SOURCES[source][1]);
    return SOURCES[source][0];
  };
  const measured = work.findLast(({ kind }) => kind === 'measure');
  const { recordings, seconds } = counts;
  const length = seconds < 120 ? `${seconds.toFixed(0)} seconds` : `${(seconds / 60).toFixed(1)} minutes`;
  const sentences = [
    `The corpus has ${count(recordings, 'recording')}, of ${length} in all.`,
    ...new Set(work.flatMap((record) => sentencesOf(record, cite))),
    ...checking(counts),
    ...(measured ? [measuring(measured, cite)] : []),
    ...corrections(counts),
  ];
  const versions = new Set(work.flatMap((record) => record.version ?? []));
  for (const each of versions.size > 0 ? versions : [version])
    cited.add(`Juncture: phone boundaries for phoneticians (version ${each}) [Computer software].`);
  return { paragraph: sentences.join(' '), citations: [...cited].sort((a, b) => a.localeCompare(b, 'en')) };
}

export function methodsMarkdown({ paragraph, citations }: MethodsReport): string {
  return `## Methods\n\n${paragraph}\n\n## References\n\n${citations.map((citation) => `- ${citation}\n`).join('')}`;
}
