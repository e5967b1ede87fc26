import { messageOf } from '../../core/errors.ts';
import type { GetProgress } from './staging.ts';

export interface DownloadState extends GetProgress {
  id: number;
  /** The name or the folder that was asked for. */
  given: string;
  state: 'running' | 'done' | 'cancelled' | 'failed';
  /** Under which it was stored. */
  name?: string;
  error?: string;
}

interface Download {
  state: DownloadState;
  abort: AbortController;
  finished: Promise<void>;
}

/** The models that the windows are getting. They belong to no project, and go on when a dialog or a project closes. */
export class Downloads {
  readonly #latest = new Map<string, Download>();
  #count = 0;

  /** The latest of each name or folder. */
  get states(): DownloadState[] {
    return [...this.#latest.values()].map(({ state }) => state);
  }

  /** Begins to get a model, unless that has begun. `onStored` is called before it counts as done. */
  start(given: string, onStored: (name: string) => Promise<void>): void {
    if (this.#latest.get(given)?.state.state === 'running') return;
    const abort = new AbortController();
    const state: DownloadState = {
      id: ++this.#count,
      given,
      state: 'running',
      stage: 'checking',
      doneBytes: 0,
      totalBytes: 0,
    };
    const work = async (): Promise<void> => {
      try {
        const { getModel } = await import('./get.ts');
        const { name } = await getModel(given, {
          signal: abort.signal,
          onProgress: (now) => Object.assign(state, now),
        });
        await onStored(name);
        Object.assign(state, { state: 'done', name });
      } catch (error) {
        Object.assign(
          state,
          abort.signal.aborted ? { state: 'cancelled' } : { state: 'failed', error: messageOf(error) },
        );
      }
    };
    this.#latest.set(given, { state, abort, finished: work() });
  }

  async cancel(given: string): Promise<void> {
    const download = this.#latest.get(given);
    download?.abort.abort();
    await download?.finished;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#latest.keys()].map((given) => this.cancel(given)));
  }
}
