import { languageName } from '../../../core/aligners/worded-doubts.ts';
import { countDoubts } from '../../../core/annotation/doubts.ts';
import type { DoubtReason } from '../../../core/annotation/tier-doubt.ts';
import type { SpeakerCount } from '../../../core/annotation/utterances.ts';
import { hasText } from '../../../core/annotation/utterances.ts';
import { count } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import { chosenRecogniser, storedModel } from '../../models/store.ts';
import type { Project } from '../../project/project.ts';
import { type Recording, readRecordings } from '../../project/recordings.ts';
import { hasChosenLanguage, readSettings, writeSettings } from '../../project/settings.ts';
import { oneAtATime } from '../../workers/each.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { RunOptions } from '../../workers/pool.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { quickSettingsOf, speakerInput } from '../align/job.ts';
import type { Recognising } from '../recognise/job.ts';
import { type FindRequest, findRecordingUtterances, speakerCountOf } from '../utterances/job.ts';
import { separateRecording } from '../voices/job.ts';
import { checkVoiceModel, voicesTasks } from '../voices/separating.ts';
import { draftSpeakers, transcribeTasks } from './drafting.ts';
import type { DraftChoice } from './tasks.ts';

export interface TranscribeRequest extends DraftChoice, Pick<FindRequest, 'speakerCount'> {
  /** All that are not done, when absent. */
  recordings?: number[];
  /** The one that the user has chosen, when absent. */
  recogniser?: string;
  /** Whether the language of each speaker who has none of their own is found. By default it is until the project has one. */
  findLanguage?: boolean;
}

/** The share of a recording's progress that finding its utterances takes. */
const FINDING_SHARE = 0.03;
/** The same where voices are told apart too. */
const VOICES_SHARE = 0.2;

interface Tally {
  drafts: number;
  recordings: Set<number>;
  doubts: DoubtReason[];
  languages: Set<string>;
  /** Recordings with no utterance to draft. */
  idle: number;
}

interface Drafting {
  open: OpenProject;
  job: Job;
  step: JobStep;
  recognising: Recognising;
  request: DraftChoice & { findLanguage: boolean; speakerCount?: SpeakerCount };
  tally: Tally;
}

/** The first language that is found becomes the project's, unless other work may rely on the one that it started with. */
function adoptLanguage(project: Project, step: JobStep, recording: Recording, language: string): void {
  const hasWork = ({ id, transcript, annotated }: Recording): boolean =>
    transcript !== '' || (Boolean(annotated) && id !== recording.id);
  if (hasChosenLanguage(project) || readRecordings(project).some(hasWork)) return;
  step.commitSettings({ language });
  // It counts as chosen even if it is the one that the project started with.
  writeSettings(project, { language });
}

async function draftRecording(
  { open, job, step, recognising, request, tally }: Drafting,
  recording: Recording,
  { signal, onProgress }: Required<RunOptions>,
): Promise<void> {
  const { project, store } = open;
  signal.throwIfAborted();
  const { speakerCount } = request;
  const share = speakerCount === undefined ? FINDING_SHARE : VOICES_SHARE;
  const finding = { signal, onProgress: (fraction: number) => onProgress(share * fraction) };
  if (await store.readInWorker(transcribeTasks.isBare, recording.id))
    await findRecordingUtterances(open, job, step, recording, { speakerCount: speakerCount ?? null }, finding);
  else if (
    speakerCount !== undefined &&
    (await store.readInWorker(voicesTasks.speakersSoFar, recording.id)).count === 1
  )
    await separateRecording({ open, job, step }, recording, speakerCount, finding);
  const plans = await store.readInWorker(transcribeTasks.planDrafts, { ...request, recording: recording.id });
  if (plans.length === 0) return void tally.idle++;
  const tiers = plans.map(({ tier }) => tier);
  step.note(
    await store.writeInWorker(transcribeTasks.storeTiers, { assignment: step.assign(recording), tiers }),
    recording,
  );
  const common = await quickSettingsOf(open, job);
  const speakers = plans.map(({ stem, ...plan }) => {
    // With no language for all, one that remains is the speaker's own.
    const { language, ...input } = speakerInput(open, recording, { ...common, language: '' }, stem);
    const findsLanguage = request.findLanguage && !language && !input.tierLanguage;
    return { ...plan, findsLanguage, input: { ...input, language: language || common.language } };
  });
  // The utterance that a person is waiting for does not wait behind other jobs.
  const pool = request.utterance ? open.pools.speech : job.pool;
  const report = (fraction: number): void => onProgress(share + (1 - share) * fraction);
  for await (const window of draftSpeakers(recognising, pool, speakers, { signal, onProgress: report })) {
    signal.throwIfAborted();
    const isFound = speakers.some(({ tier, findsLanguage }) => tier === window.tier && findsLanguage);
    if (isFound && window.drafts.some(({ text }) => hasText(text))) {
      tally.languages.add(window.language);
      if (!hasChosenLanguage(project))
        await store.write(() => adoptLanguage(project, step, recording, window.language));
    }
    const stored = await store.writeInWorker(transcribeTasks.storeDrafts, {
      assignment: step.assign(recording),
      window,
    });
    if (stored.outcome === 'overtaken') throw new InputError('its drafting has stopped, since you undid it.');
    step.note(stored, recording);
    if (stored.outcome === 'done') return;
    job.warn(window.warnings.filter((warning) => !job.state.warnings.includes(warning)));
    tally.drafts += stored.drafts;
    tally.doubts.push(...stored.doubts);
    if (stored.drafts > 0) tally.recordings.add(recording.id);
  }
  if (speakerCount === undefined) return;
  // Now that the words are known, a change of speaker is sought again between each two of them.
  tally.doubts.push(...(await separateRecording({ open, job, step }, recording, undefined, { signal })).doubts);
}

function summaryOf({ drafts, recordings, doubts, languages, idle }: Tally, { utterance }: DraftChoice): string {
  if (utterance && idle > 0) return 'This utterance has your own text or checks, and is left alone.';
  if (utterance) return drafts > 0 ? '' : 'No word was heard in this utterance.';
  return [
    drafts > 0
      ? `Drafted ${count(drafts, 'utterance')} in ${count(recordings.size, 'recording')}.`
      : 'Nothing was drafted.',
    languages.size > 0 && `Found ${new Intl.ListFormat('en').format([...languages].map(languageName))}.`,
    countDoubts(doubts),
    idle > 0 && `There is no utterance without text in ${count(idle, 'recording')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** Drafts the utterances that have no text, and finds them first where there are none. Each window is stored as it is done. */
export async function transcribeRecordings(
  open: OpenProject,
  job: Job,
  { recordings: ids, recogniser, findLanguage = !hasChosenLanguage(open.project), ...choice }: TranscribeRequest,
): Promise<Outcome> {
  const step = new JobStep(open.project, job, 'Draft', { corpusWide: ids?.length !== 1 });
  const speakerCount = choice.utterance ? undefined : speakerCountOf(open, choice);
  await checkVoiceModel(speakerCount);
  const drafting: Drafting = {
    open,
    job,
    step,
    recognising: {
      large: open.pools.large,
      model: await storedModel(recogniser ?? chosenRecogniser()),
      prompt: readSettings(open.project).prompt,
    },
    request: { ...choice, findLanguage, speakerCount },
    tally: { drafts: 0, recordings: new Set(), doubts: [], languages: new Set(), idle: 0 },
  };
  const { name, sha256 } = drafting.recognising.model;
  job.recogniser = { name, sha256 };
  const inTurn = oneAtATime();
  await job.each(step.select(ids), (recording, run) => inTurn(() => draftRecording(drafting, recording, run)));
  return step.outcome(summaryOf(drafting.tally, choice));
}
