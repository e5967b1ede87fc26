import { create } from 'zustand';
import { ApiError, api, bridge, json } from '../../api/client.ts';
import type { JobResult, Opened } from '../../api/types.ts';
import { closeRecording, openRecording, rememberViewpoint } from '../../editor/document.ts';
import { useEditor } from '../../editor/store.ts';
import { restoreDisplay } from '../../state/display.ts';
import { awaitJob } from '../../state/jobs.ts';
import { attempt, notify, useNotices, withdrawWarnings } from '../../state/notices.ts';
import { allSaved } from '../../state/outbox.ts';
import { countLackingAudio, hasProject, NO_PROJECT, onAudioMended, useProject } from '../../state/project.ts';
import { showDialog, useShell } from '../../state/shell.ts';
import { sync } from '../../state/sync.ts';
import { NO_XSAMPA, useXsampa } from '../../state/xsampa.ts';
import { listedRecordings } from '../recordings/listing.ts';
import { stopReview } from '../review/queue.ts';

const SHOW_EARLY_MS = 4000;

interface Start {
  version: string;
  recent: { path: string; name: string; folder: string }[];
  isOpening: boolean;
}

export const useStart = create<Start>(() => ({ version: '', recent: [], isOpening: true }));

const withdrawFolderWarnings = (): void => withdrawWarnings('Reading the folder');

onAudioMended(withdrawFolderWarnings);

async function greet(): Promise<{ path: string | null; display: object }> {
  const { version, recent, ...rest } = await json(api.start.$post());
  useStart.setState({ version, recent });
  return rest;
}

function forgetProject(): void {
  stopReview();
  closeRecording();
  useProject.setState(NO_PROJECT);
  useXsampa.setState(NO_XSAMPA);
  useNotices.setState({ notices: [] });
  // These two belong to no project, and may have been asked for while one was being opened.
  const { dialog } = useShell.getState();
  const isKept = dialog?.name === 'shortcuts' || dialog?.name === 'palette';
  useShell.setState({ left: 'recordings', centre: 'editor', dialog: isKept ? dialog : null });
  sessionStorage.removeItem('project');
  document.title = 'Juncture';
}

export async function closeProject(): Promise<void> {
  if ((await bridge()?.mayCloseProject()) === false) return;
  const { key, isDamaged } = useProject.getState();
  if (!isDamaged) rememberViewpoint();
  await allSaved();
  forgetProject();
  await api.close.$post({ json: { key } });
  await greet();
}

/** Shows the recording that was asked for, or where the user stopped, or else the first. */
async function showFirst(asked: number | null): Promise<void> {
  const { settings, recordings } = useProject.getState();
  const resume = settings.resume && recordings.has(settings.resume.recording) ? settings.resume : undefined;
  const id = asked ?? resume?.recording ?? listedRecordings()[0]?.id;
  if (id === undefined || useEditor.getState().recording) return;
  const place =
    resume?.recording === id ? { view: resume, selection: { start: resume.cursor, end: resume.cursor } } : undefined;
  await openRecording(id, place);
}

async function show({ key, job, recording }: Opened, news?: string): Promise<void> {
  const left = useProject.getState();
  forgetProject();
  const isIdle = left.jobs.every(({ state }) => state !== 'running');
  if (left.key !== '' && left.key !== key && isIdle) attempt(() => api.close.$post({ json: { key: left.key } }));
  useProject.setState({ key });
  await sync();
  if (!hasProject()) throw new Error(useProject.getState().fault ?? 'The project could not be opened.');
  // So that reloading the page comes back here.
  sessionStorage.setItem('project', useProject.getState().path);
  document.title = `${useProject.getState().name} – Juncture`;
  await showFirst(recording);
  useStart.setState({ isOpening: false });
  if (news) notify(news);
  const showIfOpen = async (): Promise<void> => (useProject.getState().key === key ? showFirst(recording) : undefined);
  // Work can begin while a large folder is still being read.
  const early = setInterval(() => attempt(showIfOpen), SHOW_EARLY_MS);
  const reading = awaitJob<JobResult<'rescan'>>(job, { isUnasked: true });
  const { result } = await reading.finally(() => clearInterval(early));
  if (result && countLackingAudio() < result.lackingAudio) withdrawFolderWarnings();
  await showIfOpen();
}

/** Saves what the window holds, and says that it is opening something for as long as `work` lasts. */
async function whileOpening(work: () => Promise<void>): Promise<void> {
  if (hasProject() && !useProject.getState().isDamaged) rememberViewpoint();
  await allSaved();
  useStart.setState({ isOpening: true });
  try {
    await work();
  } catch (error) {
    const damaged = error instanceof ApiError && error.damaged;
    if (!damaged) throw error;
    notify(error.message, {
      tone: 'error',
      action: { title: 'Show backups', run: () => showDialog({ name: 'backups', path: damaged }) },
    });
  } finally {
    useStart.setState({ isOpening: false });
  }
}

/**
 * Opens a project, a folder or a recording. `news` is told as soon as it is on the screen. In the desktop app each
 * project has its own window, so this one may stay as it is.
 */
export function openPath(path: string, news?: string): Promise<void> {
  return whileOpening(async () => {
    const opened = await json(api.open.$post({ json: { path } }));
    const { key, isDamaged } = useProject.getState();
    const hasFailed = isDamaged || (key !== '' && !hasProject() && useProject.getState().fault !== null);
    if ((await bridge()?.place(opened, hasFailed)) ?? true) await show(opened, news);
  });
}

/** Shows what another window has opened. */
export function showOpened(opened: Opened): Promise<void> {
  return whileOpening(() => show(opened));
}

/** Opens what a launcher or a drop gave, which may be a `file:` address. */
export async function openGiven(given: string): Promise<void> {
  await openPath(/^file:/i.test(given) ? (await json(api.locate.$post({ json: { path: given } }))).path : given);
}

export async function openSample(): Promise<void> {
  useStart.setState({ isOpening: true });
  const { path } = await json(api.sample.$post()).finally(() => useStart.setState({ isOpening: false }));
  await openPath(path);
}

export async function restoreBackup(path: string, name: string): Promise<void> {
  await allSaved();
  forgetProject();
  await api.restore.$post({ json: { path, name } });
  await openPath(path, 'The backup is restored. The project as it was before is kept too.');
}

export async function start(): Promise<void> {
  const { path, display } = await greet().finally(() => useStart.setState({ isOpening: false }));
  restoreDisplay(display);
  const wanted = path ?? sessionStorage.getItem('project');
  if (wanted) await openGiven(wanted);
}
