import type { Stretch } from '../../../core/aligners/phrases.ts';
import type { Aligned } from '../../../core/aligners/pipeline.ts';
import { fitsOf } from '../../../core/aligners/pipeline.ts';
import { narrowStops } from '../../../core/aligners/releases.ts';
import { retimeStretches } from '../../../core/aligners/retime.ts';
import type { CorpusFit } from '../../../core/aligners/search/corpus-fit.ts';
import { hasImportedLabels, wordsAndPhones } from '../../../core/annotation/alignment-changes.ts';
import type { Annotation } from '../../../core/annotation/annotation.ts';
import { applyChanges } from '../../../core/annotation/change.ts';
import { segmentsOf } from '../../../core/annotation/labelled-words.ts';
import type { TimedBoundary } from '../../../core/annotation/retiming.ts';
import { othersTalking } from '../../../core/annotation/said.ts';
import { ownTiers } from '../../../core/annotation/speaker-edits.ts';
import { speakerOfTier, tierOfSpeaker } from '../../../core/annotation/speaker-tiers.ts';
import { speakerOf, tiersCalled } from '../../../core/annotation/speakers.ts';
import type { NarrowStop } from '../../../core/annotation/split-stops.ts';
import { splitStopChanges } from '../../../core/annotation/split-stops.ts';
import type { Grid } from '../../../core/annotation/tier.ts';
import { type Span, tierNamed } from '../../../core/annotation/tier.ts';
import { personOf } from '../../../core/corpus/people.ts';
import { NO_SPEAKERS, type SpeakerTable } from '../../../core/corpus/speaker-table.ts';
import { languageFinder } from '../../../core/corpus/utterance-text.ts';
import { InputError } from '../../../core/errors.ts';
import type { DoubtRow } from '../../../core/formats/doubts-table.ts';
import { doubtsTable } from '../../../core/formats/doubts-table.ts';
import { Fitting } from '../../../core/formats/losses.ts';
import { writeForNewFave } from '../../../core/formats/new-fave.ts';
import type { Dialect } from '../../../core/formats/spreadsheet.ts';
import { writeTextGrid } from '../../../core/formats/textgrid-writer.ts';
import { languageOfText, textInLanguage } from '../../../core/phones/language-marks.ts';
import { PHONES } from '../../../core/phones/phonetic-words.ts';
import { writeResult } from '../../files/results.ts';
import type { AudioRef } from '../../files/sound.ts';
import type { Assignment } from '../../project/automatic-work.ts';
import { commitAutomatic } from '../../project/automatic-work.ts';
import { readGrid, readTierInfos } from '../../project/grids.ts';
import { listAllDoubts } from '../../project/queue.ts';
import { readRecording } from '../../project/recordings.ts';
import type { Settings } from '../../project/settings.ts';
import { readSettings } from '../../project/settings.ts';
import type { Packed } from '../../workers/packed.ts';
import { pack, unpack } from '../../workers/packed.ts';
import type { Progress } from '../../workers/task.ts';
import { onProject } from '../../workspace/on-project.ts';
import { guidedSource } from '../accurate/guided.ts';
import { alignedAnnotation, alignSpeakers } from './align-speakers.ts';
import { withOwnSpeech } from './own-speech.ts';
import type { SpeakerAlignment, SpeakerPlan } from './plans.ts';
import { basisOf, planOfStretches, speakersOf, storeAlignments, withOwnSettings } from './plans.ts';
import { keyOfPlans, planRepronouncing, type Repronouncing, repronouncingChanges } from './repronouncing.ts';
import type { AlignInput, AlignSettings } from './request.ts';
import { networkFor, speakerChannel, withRequest } from './request.ts';
import { planRetyping, type Retyping, retypingChanges } from './retyping.ts';
import type { Speaker } from './speakers.ts';
import { speakerTierName, transcribedParts } from './speakers.ts';

export { alignSpeaker } from './request.ts';

export interface AlignToTextGridInput extends Omit<AlignInput, 'utterances'> {
  speakers: Speaker[];
  confidence: boolean;
  /** Whether a tier of syllables is added. The table of speakers may give the recording of this name their languages. */
  syllables?: boolean;
  table?: SpeakerTable;
  name?: string;
}

export interface AlignedFile {
  text: string;
  guessed: string[];
  warnings: string[];
  doubts: Omit<DoubtRow, 'file' | 'person'>[];
}

export type AlignedRecording = Omit<AlignedFile, 'text'> & { annotation: Annotation };

/** Writes the text in the worker, so that the main thread never holds the intervals of a long recording. */
export async function alignToTextGrid(
  input: AlignToTextGridInput & { format?: 'textgrid' | 'new-fave' },
  progress: Progress,
): Promise<AlignedFile> {
  const { annotation, ...rest } = await alignToAnnotation(input, progress);
  const fitting = new Fitting('A TextGrid');
  const text =
    input.format === 'new-fave' ? writeForNewFave(annotation, fitting) : writeTextGrid(annotation, fitting, 'long');
  return { ...rest, text };
}

export async function alignToAnnotation(
  { speakers, confidence, syllables, table = NO_SPEAKERS, name = '', ...input }: AlignToTextGridInput,
  progress: Progress,
): Promise<AlignedRecording> {
  const results = await alignSpeakers(input, speakers, progress);
  const annotation = alignedAnnotation(speakers, results, confidence);
  if (syllables) {
    const { syllableTiers } = await import('../syllables/tiers.ts');
    annotation.tiers.push(
      ...(await syllableTiers(annotation, { name, table, pronouncing: input, phoneTier: 'phones' })),
    );
  }
  return {
    annotation,
    guessed: [...new Set(results.flatMap(({ guessed }) => guessed))],
    warnings: [...new Set(results.flatMap(({ warnings }) => warnings))],
    doubts: results.flatMap(({ doubts }, index) =>
      doubts.map((doubt) => ({ ...doubt, speaker: speakers[index].name ?? '' })),
    ),
  };
}

/** Aligns about the first `seconds` of a recording's utterances, and returns what that shows of its phones. */
export async function fitPhones(input: AlignInput & { seconds: number }, progress: Progress): Promise<CorpusFit[]> {
  // The fit samples the whole corpus, which the large model would then have to hear for the sake of one recording.
  return withRequest({ ...input, accurate: undefined, channel: await speakerChannel(input) }, (request) =>
    fitsOf(request, input.seconds, progress),
  );
}

export interface RealignInput extends Omit<AlignInput, 'utterances' | 'language'> {
  /** That of the words, if the stretches have any. */
  language?: string;
  stretches: Stretch[];
}

/** For each stretch, the boundaries between its labels. */
export function realign(
  { stretches, language = PHONES, ...input }: RealignInput,
  progress: Progress,
): Promise<TimedBoundary[][]> {
  return withRequest({ ...input, language, utterances: [], heard: stretches }, (request) =>
    retimeStretches(request, stretches, progress),
  );
}

/** More than the corpus fit ever listens to. */
const MOST_UTTERANCES = 2000;

/** Each speaker's first utterances, for the fit. A transcript comes first, since the edges that it gave move whenever they are realigned. */
export const readUtterances = onProject((project, { recording, settings }: { recording: number; settings: Settings }) =>
  transcribedParts(speakersOf(project, readRecording(project, recording), settings, settings.textTier === '')).map(
    ({ utterances, others, ...own }) => ({
      ...own,
      utterances: utterances.slice(0, MOST_UTTERANCES),
      others: others?.slice(0, MOST_UTTERANCES),
    }),
  ),
);

/** A stretch with its own text, for the tiers of `speaker` or else for the plain ones. */
export type Selection = Span & { text: string; speaker?: string };

/** A selection within an utterance that is marked as of another language is of that language too. */
function inItsLanguage(grid: Grid, selection: Selection, settings: Settings): Selection {
  const pair = { ...settings, wordTier: tierOfSpeaker(selection.speaker ?? '', settings.wordTier) };
  const language = languageOfText(selection.text) ? undefined : languageFinder(grid, pair, settings)(selection);
  return language ? { ...selection, text: textInLanguage(selection.text, language) } : selection;
}

interface PlanInput {
  recording: number;
  settings: Settings;
  selection?: Selection;
  fromTranscript?: boolean;
}

/** What each speaker said, and the tiers that it goes into as they are just now; nothing if there is no text. */
export const planAlignment = onProject(
  (project, { recording, settings, selection, fromTranscript }: PlanInput): Packed<SpeakerPlan>[] | undefined => {
    const read = readRecording(project, recording);
    const grid = readGrid(project, recording);
    const speakers: Speaker[] = selection
      ? [
          withOwnSettings(project, read, settings, {
            name: selection.speaker,
            utterances: [inItsLanguage(grid, selection, settings)],
            others: othersTalking(grid, selection.speaker ?? '', settings),
          }),
        ]
      : speakersOf(project, read, settings, fromTranscript);
    if (speakers.length === 0) return undefined;
    return speakers.map(({ tier: _, ...speaker }) => {
      const [wordTier, phoneTier] = [settings.wordTier, settings.phoneTier].map((name) =>
        speakerTierName(speaker, name),
      );
      if (hasImportedLabels(tierNamed(grid, phoneTier), selection ?? grid)) {
        throw new InputError(
          `tier "${phoneTier}" has labels from a file, which are left alone. Name other tiers to align into.`,
        );
      }
      const targets = { wordTier, phoneTier, utteranceTier: speaker.name };
      const turnMarks = speaker.turns && tierNamed(grid, speaker.name ?? '')?.marks;
      return pack({ ...speaker, targets, turnMarks, tiers: wordsAndPhones(grid, targets) });
    });
  },
);

/** Aligns the speakers of a project's recording, each around what is checked in their tiers. */
export async function alignPlanned(
  { plans, ...input }: Omit<AlignInput, 'utterances' | 'tiers'> & { plans: Packed<SpeakerPlan>[] },
  progress: Progress,
): Promise<(Pick<Aligned, 'warnings' | 'guessed' | 'kept'> & { result: Packed<SpeakerAlignment> })[]> {
  const speakers = plans.map(unpack);
  return (await alignSpeakers(input, speakers, progress)).map((aligned, index) => {
    const [{ warnings, guessed, kept }, { targets, tiers }] = [aligned, speakers[index]];
    return { warnings, guessed, kept, result: pack({ aligned, targets, basis: basisOf(tiers) }) };
  });
}

interface StoreAlignmentInput {
  assignment: Assignment;
  results: Packed<SpeakerAlignment>[];
  isSelection: boolean;
}

export const storeAlignment = onProject((project, input: StoreAlignmentInput) =>
  storeAlignments(project, input.assignment, input.results.map(unpack), input.isSelection),
);

export const readRetyping = onProject((project, retyping: Retyping) => {
  const grid = readGrid(project, retyping.recording);
  const { targets, utterance, releases } = planRetyping(grid, retyping, readSettings(project));
  return planOfStretches(project, retyping.recording, applyChanges(grid, releases), targets, [utterance]);
});

interface StoreRetypingInput {
  assignment: Assignment;
  retyping: Retyping;
  result: Packed<SpeakerAlignment>;
}

export const storeRetyping = onProject((project, { assignment, retyping, result }: StoreRetypingInput) => {
  const { aligned, basis } = unpack(result);
  return commitAutomatic(project, assignment, (grid) => {
    const plan = planRetyping(grid, retyping, readSettings(project));
    if (basisOf(wordsAndPhones(applyChanges(grid, plan.releases), plan.targets)) !== basis) return 'overtaken';
    return retypingChanges(grid, plan, retyping, aligned, readSettings(project));
  });
});

export const readRepronouncing = onProject((project, request: Repronouncing) => {
  const all = planRepronouncing(readGrid(project, request.recording), request, readSettings(project));
  const plans = all.filter(({ places }) => places.length > 0);
  return {
    plans: plans.map(({ grid, targets, places }) => planOfStretches(project, request.recording, grid, targets, places)),
    key: keyOfPlans(plans),
    tokens: all.reduce((sum, { tokens }) => sum + tokens.length, 0),
    left: all.reduce((sum, { left }) => sum + left, 0),
  };
});

interface StoreRepronouncingInput {
  assignment: Assignment;
  request: Repronouncing;
  /** Of the plans that were aligned. */
  key: string;
  results: Packed<SpeakerAlignment>[];
}

/** Commits the realigned places, unless they have been edited since they were planned. */
export const storeRepronouncing = onProject((project, { assignment, request, key, results }: StoreRepronouncingInput) =>
  commitAutomatic(project, assignment, (grid) => {
    const plans = planRepronouncing(grid, request, readSettings(project)).filter(({ places }) => places.length > 0);
    if (keyOfPlans(plans) !== key) return 'overtaken';
    return repronouncingChanges(
      grid,
      plans.map((plan, i) => ({ ...plan, aligned: unpack(results[i]).aligned })),
      request,
    );
  }),
);

/** Each speaker's tier of this name, if it has labels. */
export const planSplitting = onProject((project, { recording, tier }: { recording: number; tier: string }) => {
  const grid = readGrid(project, recording);
  const plans = tiersCalled(ownTiers(grid), tier)
    .filter(({ kind, marks }) => kind === 'interval' && marks.some(({ text }) => text !== ''))
    .map(({ name }) => planOfStretches(project, recording, grid, { wordTier: name, phoneTier: name }, []));
  return plans.length > 0 ? plans : undefined;
});

export interface TierStops {
  tier: string;
  stops: NarrowStop[];
}

/** The stops of each speaker's tier, as their own channel shows them. */
export async function findReleases(
  { plans, ...input }: AudioRef & Pick<AlignSettings, 'model' | 'accurate'> & { plans: Packed<SpeakerPlan>[] },
  progress: Progress,
): Promise<Packed<TierStops[]>> {
  const found: TierStops[] = [];
  for (const [index, { targets, tiers, others, own }] of plans.map(unpack).entries()) {
    const phones = segmentsOf(tiers.phones, tiers.end);
    const speaker = { ...input, others, ...own };
    const stops = await withOwnSpeech(speaker, async (sound) => {
      const source = guidedSource(
        speaker,
        sound.source,
        phones.filter(({ text }) => text !== ''),
      );
      return narrowStops(source, phones, networkFor(input, source), (done) => progress((index + done) / plans.length));
    });
    found.push({ tier: targets.phoneTier, stops });
  }
  return pack(found);
}

export const storeSplitting = onProject(
  (project, { assignment, found }: { assignment: Assignment; found: Packed<TierStops[]> }) => {
    let tiers: ReturnType<typeof splitStopChanges>[] = [];
    const committed = commitAutomatic(project, assignment, (grid) => {
      tiers = unpack(found).flatMap(({ tier: name, stops }) => {
        const tier = tierNamed(grid, name);
        return tier ? [splitStopChanges(grid, tier, stops)] : [];
      });
      return tiers.flatMap(({ changes }) => changes);
    });
    const total = (kind: 'split' | 'unreleased'): number =>
      committed.outcome === 'changed' ? tiers.reduce((sum, tier) => sum + tier[kind], 0) : 0;
    return { ...committed, split: total('split'), unreleased: total('unreleased') };
  },
);

/** Writes the project's open doubts as a table, and gives their number. */
export const writeDoubts = onProject((project, { path, dialect }: { path: string; dialect?: Dialect }): number => {
  const table = readSettings(project);
  const rows = [...Map.groupBy(listAllDoubts(project), ({ recording }) => recording)].flatMap(([id, doubts]) => {
    const tiers = readTierInfos(project, id).filter(({ labeller }) => labeller === null);
    return doubts.map((doubt) => {
      const tier = tiers.find(({ name }) => name === doubt.tierName) ?? { name: doubt.tierName };
      const person = personOf(table, { id, name: doubt.file }, speakerOf(tiers, tier)).name;
      return { ...doubt, speaker: speakerOfTier(doubt.tierName), person };
    });
  });
  writeResult(path, doubtsTable([...Map.groupBy(rows, ({ file }) => file).values()], dialect));
  return rows.length;
});
