import { count } from '../../core/count.ts';
import { InputError } from '../../core/errors.ts';
import type { Assignment, Committed } from '../project/automatic-work.ts';
import { commitSettings, newUndoStep, type UndoStep } from '../project/history.ts';
import type { Project } from '../project/project.ts';
import { type Recording, readRecordings } from '../project/recordings.ts';
import type { Settings } from '../project/settings.ts';
import type { Job } from '../workers/job.ts';

type StepOptions = Partial<Pick<UndoStep, 'corpusWide'> & Pick<Assignment, 'editsCheckedWork'>>;

/** A job's work on one recording. */
interface RecordingWork<Plan, Found, Stored> {
  /** Reads what there is to do, if anything. */
  plan(): Plan | undefined | Promise<Plan | undefined>;
  /** The slow part, during which people go on editing. */
  compute(plan: Plan): Promise<Found>;
  /** Stores it by `commitAutomatic`. */
  commit(assignment: Assignment, found: Found, plan: Plan): Promise<Stored>;
}

/** A recording in which a person goes on checking while it is worked on is given up after this many tries. */
const MOST_TRIES = 3;

/** A job's one step of undo, with the account of what it changed and left alone. */
export class JobStep {
  readonly #project: Project;
  readonly #job: Job;
  readonly undoStep: UndoStep;
  readonly #editsCheckedWork: boolean;
  /** How many recordings it has changed. */
  recordings = 0;
  readonly #changed = new Set<number>();
  #passedOver = 0;
  #lapsed = 0;

  constructor(project: Project, job: Job, label: string, { corpusWide, editsCheckedWork = false }: StepOptions = {}) {
    project.checkEditable();
    this.#project = project;
    this.#job = job;
    this.undoStep = newUndoStep(label, corpusWide);
    this.#editsCheckedWork = editsCheckedWork;
  }

  /** The recordings to work on: those named, or else all that are not done. */
  select(ids?: readonly number[]): Recording[] {
    const all = readRecordings(this.#project, ids);
    const open = all.filter(({ status }) => ids !== undefined || status !== 'done');
    this.#passedOver += all.length - open.length;
    return open;
  }

  /** For `commitAutomatic`. `listed` is the recording as it was when the job began. */
  assign(listed: Pick<Recording, 'id' | 'status'>): Assignment {
    const wasDone = listed.status === 'done';
    const goesOn = this.#changed.has(listed.id);
    return { step: this.undoStep, recording: listed.id, wasDone, editsCheckedWork: this.#editsCheckedWork, goesOn };
  }

  /** From the first change on, the job offers undo, however it ends. A job that changes a recording in parts names it. */
  note({ outcome, lapsed }: Committed, recording?: Pick<Recording, 'id'>): void {
    if (outcome === 'done') this.#passedOver++;
    if (outcome !== 'changed') return;
    if (!recording || !this.#changed.has(recording.id)) this.recordings++;
    if (recording) this.#changed.add(recording.id);
    this.#lapsed += lapsed;
    this.#job.state.step = this.undoStep.id;
  }

  /** Plans, computes and commits, and starts again if a person's edits have overtaken the plan. A cancelled job commits nothing more. */
  async carryOut<Plan, Found, Stored extends Committed>(
    recording: Pick<Recording, 'id' | 'status'>,
    work: RecordingWork<Plan, Found, Stored>,
  ): Promise<{ plan: Plan; found: Found; stored: Stored } | undefined> {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const plan = await work.plan();
      if (plan === undefined) return undefined;
      const found = await work.compute(plan);
      this.#job.signal.throwIfAborted();
      const stored = await work.commit(this.assign(recording), found, plan);
      if (stored.outcome === 'overtaken') continue;
      this.note(stored, recording);
      return { plan, found, stored };
    }
    throw new InputError('it was left alone, since you were checking it while it was being aligned.');
  }

  commitSettings(settings: Partial<Settings>): void {
    if (commitSettings(this.#project, this.undoStep, settings)) this.#job.state.step = this.undoStep.id;
  }

  /** The job's summary, followed by what it gave up or left alone, and its step of undo if it changed anything. */
  outcome(summary: string): { summary: string; step?: string } {
    const notes = [
      this.#lapsed === 1 && '1 checked boundary is a proposal again, since the text around it has changed.',
      this.#lapsed > 1 &&
        `${count(this.#lapsed, 'checked boundary', 'checked boundaries')} are proposals again, since the text around them has changed.`,
      this.#passedOver > 0 && `Left alone ${count(this.#passedOver, 'recording')} marked as done.`,
    ];
    return { summary: [summary, ...notes].filter(Boolean).join(' '), step: this.#job.state.step ?? undefined };
  }
}
