import { messageOf } from '../../core/errors.ts';
import { ApiError, json, projectRoutes } from '../api/client.ts';
import type { RecordingSummary, Settings } from '../api/types.ts';
import { post, useOutbox } from './outbox.ts';
import { inProject, useProject } from './project.ts';

const TICK_MS = 200;
const IDLE_MS = 1000;

let askedAt = 0;
let asking = 0;
let settingsChanges = 0;

/** Keeps the old object where nothing in it changed, so that nothing is drawn again. */
function keep<Value>(old: Value, fresh: Value): Value {
  return JSON.stringify(old) === JSON.stringify(fresh) ? old : fresh;
}

type Recordings = ReadonlyMap<number, RecordingSummary>;

function withChanged(old: Recordings, changed: readonly RecordingSummary[]): Recordings {
  return changed.length > 0 ? new Map([...old, ...changed.map((one) => [one.id, one] as const)]) : old;
}

/** Brings the window up to date with the project: jobs, other windows' edits, and whether it can still be reached. */
export async function sync(): Promise<void> {
  const { key, revision } = useProject.getState();
  const changesBefore = useOutbox.getState().pending.length > 0 ? -1 : settingsChanges;
  askedAt = performance.now();
  asking++;
  try {
    const target = inProject();
    let state = await json(projectRoutes.state.$post({ ...target, json: { since: revision } }));
    let recordings = withChanged(useProject.getState().recordings, state.recordings);
    // Some are gone, and only the whole list tells which.
    if (recordings.size > state.recordingCount) {
      state = await json(projectRoutes.state.$post({ ...target, json: { since: 0 } }));
      recordings = withChanged(new Map(), state.recordings);
    }
    const old = useProject.getState();
    if (old.key !== key || state.revision < old.revision) return;
    useProject.setState({
      ...state,
      recordings,
      // An answer that set out before a change of ours arrived would take that change back.
      settings:
        changesBefore === settingsChanges || old.path === '' ? keep(old.settings, state.settings) : old.settings,
      jobs: keep(old.jobs, state.jobs),
      handout: keep(old.handout, state.handout),
    });
  } catch (error) {
    const isDamaged = error instanceof ApiError && error.damaged !== undefined;
    if (useProject.getState().key === key) useProject.setState({ fault: messageOf(error), isDamaged });
  } finally {
    asking--;
  }
}

export function startSyncing(): void {
  setInterval(() => {
    const { key, jobs } = useProject.getState();
    const isDue = jobs.some((job) => job.state === 'running') || performance.now() - askedAt >= IDLE_MS;
    if (key !== '' && asking === 0 && isDue) void sync();
  }, TICK_MS);
}

/** Shows changed settings at once. `send` stores them, if they are not simply to replace what the project has. */
export function saveSettings(changed: Partial<Settings>, send?: () => Promise<unknown>): void {
  const target = inProject();
  settingsChanges++;
  useProject.setState(({ settings }) => ({ settings: { ...settings, ...changed } }));
  post({ isSetting: true, send: send ?? (() => projectRoutes.settings.$post({ ...target, json: changed })) });
}
