import { create } from 'zustand';
import type { Handout, JobState, RecordingSummary, Settings } from '../api/types.ts';

interface ProjectState {
  /** Empty while no project is open. */
  key: string;
  name: string;
  path: string;
  folder: string;
  revision: number;
  recordings: ReadonlyMap<number, RecordingSummary>;
  settings: Settings;
  jobs: JobState[];
  /** Why the project cannot be reached or backed up just now. */
  fault: string | null;
  isDamaged: boolean;
  /** Why the project cannot be edited, if it cannot. */
  readOnly: string | null;
  /** Whether its language has been chosen or found, and is not merely the one that every project starts with. */
  hasLanguage: boolean;
  /** Whose name goes on what is checked here. */
  checker: string;
  /** Set where the project is a part of another, given out to a colleague. */
  handout: Handout | null;
}

export const NO_PROJECT: ProjectState = {
  key: '',
  name: '',
  path: '',
  folder: '',
  revision: 0,
  recordings: new Map(),
  settings: {} as Settings,
  jobs: [],
  fault: null,
  isDamaged: false,
  readOnly: null,
  hasLanguage: false,
  checker: '',
  handout: null,
};

export const useProject = create<ProjectState>(() => NO_PROJECT);

export function hasProject(): boolean {
  return useProject.getState().path !== '';
}

/** The part of a request that names the open project. */
export function inProject(): { param: { key: string } } {
  return { param: { key: useProject.getState().key } };
}

export function inRecording(id: number): { param: { key: string; recording: string } } {
  return { param: { key: useProject.getState().key, recording: String(id) } };
}

/** How many recordings' audio is missing or has changed. */
export function countLackingAudio({ recordings }: ProjectState = useProject.getState()): number {
  return [...recordings.values()].filter(({ problem }) => problem).length;
}

/** Calls `listener` when fewer of the open project's recordings lack their audio than before. */
export function onAudioMended(listener: () => void): void {
  useProject.subscribe((now, before) => {
    if (
      now.key === before.key &&
      now.recordings !== before.recordings &&
      countLackingAudio(now) < countLackingAudio(before)
    )
      listener();
  });
}

/** Calls `listener` with the ids of the recordings that have left the open project. */
export function onRecordingsRemoved(listener: (ids: number[]) => void): void {
  useProject.subscribe((now, before) => {
    if (now.key !== before.key || now.recordings === before.recordings) return;
    const gone = [...before.recordings.keys()].filter((id) => !now.recordings.has(id));
    if (gone.length > 0) listener(gone);
  });
}
