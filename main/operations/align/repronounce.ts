import { count } from '../../../core/count.ts';
import { InputError } from '../../../core/errors.ts';
import { parseCorrections, withCorrection } from '../../../core/phones/corrections.ts';
import { type Recording, readRecording } from '../../project/recordings.ts';
import { readSettings } from '../../project/settings.ts';
import type { Job, Outcome } from '../../workers/job.ts';
import type { RunOptions } from '../../workers/pool.ts';
import { JobStep } from '../../workspace/job-step.ts';
import type { OpenProject } from '../../workspace/open-project.ts';
import { readPhonesTask } from '../pronounce/tasks.ts';
import type { AlignSettings } from './align-input.ts';
import { alignSettingsOf, lastFit, MOST_TRIES, overtaken } from './align-project.ts';
import type { Repronouncing } from './repronouncing.ts';
import { alignPlannedTask, planRepronouncingTask, storeRepronouncingTask } from './tasks.ts';

export interface PronunciationChange {
  word: string;
  /** In any notation. With none, the word's correction is taken back. */
  phones: string;
  /** Whether it becomes the word's correction, or is only for the token. */
  everywhere: boolean;
  /** A time within one token, and either of its speaker's two tiers. */
  token?: { recording: number; tier: number; time: number };
}

interface Realigning {
  recording: Recording;
  request: Repronouncing;
  common: AlignSettings;
  step: JobStep;
}

/** Gives how many tokens were realigned, and how many were left alone. */
async function realignTokens(
  open: OpenProject,
  job: Job,
  { recording, request, common, step }: Realigning,
  run: Required<RunOptions>,
): Promise<{ tokens: number; left: number }> {
  // The token that a person is looking at does not wait behind other jobs.
  const pool = request.everywhere ? job.pool : open.pools.speech;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const { plans, key, tokens, left } = await open.store.readInWorker(planRepronouncingTask, request);
    if (plans.length === 0) return { tokens, left };
    const found = await pool.run(
      alignPlannedTask,
      { ...common, ...open.audioOf(recording), plans, allSaid: true },
      run,
    );
    const input = { assignment: step.assign(recording), request, key, results: found.map(({ result }) => result) };
    const stored = await open.store.writeInWorker(storeRepronouncingTask, input);
    if (stored.isOvertaken) continue;
    step.note(stored);
    return { tokens: stored.outcome === 'done' ? 0 : tokens, left };
  }
  throw overtaken();
}

/** Changes a word's pronunciation, for one token or everywhere, and realigns it with its neighbours, as one step of undo. */
export async function repronounce(
  open: OpenProject,
  job: Job,
  { word, phones, everywhere, token }: PronunciationChange,
): Promise<Outcome> {
  const { project } = open;
  const isTakenBack = everywhere && phones.trim() === '';
  if (!isTakenBack && !parseCorrections(withCorrection('', word, phones)).get(word))
    throw new InputError(`There is no phone in "${phones}". Write them in the IPA, X-SAMPA or ARPAbet.`);
  const step = new JobStep(project, job, 'Change a pronunciation', { corpusWide: everywhere, editsCheckedWork: true });
  // At once, so that an alignment that is asked for next goes by it.
  if (everywhere)
    await open.store.write(() =>
      step.commitSettings({ pronunciations: withCorrection(readSettings(project).pronunciations, word, phones) }),
    );
  const settings = await alignSettingsOf(open);
  const { labels, warnings } = await open.pools.speech.run(readPhonesTask, { ...settings, phones });
  job.warn(warnings);
  const common = { ...settings, fit: lastFit(open) };
  const own = token && !isTakenBack ? [readRecording(project, token.recording)] : [];
  const others = everywhere ? step.select().filter(({ id, annotated }) => annotated && id !== own[0]?.id) : [];
  let [tokens, left] = [0, 0];
  await job.each([...own, ...others], async (recording, run) => {
    const asked = token && own.includes(recording) ? { ...token, labels } : undefined;
    const request = { recording: recording.id, word, everywhere, token: asked };
    const counts = await realignTokens(open, job, { recording, request, common, step }, run);
    tokens += counts.tokens;
    left += counts.left;
  });
  const summary = [
    everywhere && (isTakenBack ? `Took back the correction of “${word}”.` : `“${word}” is now ${labels.join(' ')}.`),
    tokens > 0 && (everywhere ? `Realigned ${count(tokens, 'token')}.` : `Realigned “${word}” as ${labels.join(' ')}.`),
    left > 0 && `Left alone ${count(left, 'token')} with typed or checked phones.`,
  ];
  return step.outcome(summary.filter(Boolean).join(' '));
}
