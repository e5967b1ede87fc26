import { create } from 'zustand';
import { messageOf } from '../../../core/errors.ts';
import { ApiError } from '../../api/client.ts';
import type { Recording } from '../../api/types.ts';
import { notify } from '../../state/notices.ts';
import { useProject } from '../../state/project.ts';
import { heardRecording } from '../store.ts';

/** Rises whenever fetched sound or analyses arrive, to have them drawn. */
export const useArrivals = create<number>(() => 0);

export function arrived(): void {
  useArrivals.setState((n) => n + 1, true);
}

const RETRY_MS = 2000;

/** Names the sound on show; empty when there is none. What was fetched under another name is stale. */
export function sourceKey(recording: Recording | null = heardRecording()): string {
  if (!recording || recording.problem) return '';
  return [
    useProject.getState().key,
    recording.id,
    recording.fingerprint,
    recording.modified,
    recording.firstTrackOnly,
    recording.channel,
  ].join(' ');
}

let lastFault = '';

/** Tells of a fault once, and resolves when it is worth trying again. A lost connection has its own banner. */
export function afterFault(error: unknown): Promise<void> {
  const fault = sourceKey() + messageOf(error);
  const isLost = error instanceof ApiError && error.isPassing && useProject.getState().fault !== null;
  if (fault !== lastFault && !isLost && sourceKey() !== '') notify(messageOf(error), { tone: 'error' });
  lastFault = fault;
  return new Promise((resume) => setTimeout(resume, RETRY_MS));
}

interface Fetched<Request, Value> {
  source: string;
  request: Request;
  value: Value;
}

/** Something computed for the visible range. Only the latest wish is fetched, and the last answer stays until then. */
export class Latest<Request, Value> {
  #held: Fetched<Request, Value> | undefined;
  #ahead: Fetched<Request, Value> | undefined;
  #isFetching = false;
  readonly #fetch: (recording: Recording, request: Request) => Promise<Value>;
  readonly #heard: () => Recording | null;

  constructor(
    fetch: (recording: Recording, request: Request) => Promise<Value>,
    heard: () => Recording | null = heardRecording,
  ) {
    this.#fetch = fetch;
    this.#heard = heard;
  }

  get held(): { request: Request; value: Value } | undefined {
    return this.#held?.source === sourceKey(this.#heard()) ? this.#held : undefined;
  }

  /** Fetches `request` unless it is at hand. Each arrival brings a redraw, which wishes anew. */
  wish(request: Request): void {
    const recording = this.#heard();
    const source = sourceKey(recording);
    const answers = (fetched?: Fetched<Request, Value>): boolean =>
      fetched?.source === source && JSON.stringify(fetched.request) === JSON.stringify(request);
    if (answers(this.#ahead)) this.#held = this.#ahead;
    if (!recording || !source || this.#isFetching || answers(this.#held)) return;
    this.#isFetching = true;
    void this.#fetch(recording, request)
      .then((value) => {
        this.#held = { source, request, value };
      }, afterFault)
      .finally(() => {
        this.#isFetching = false;
        arrived();
      });
  }

  /** Fetches what is going to be wished for next. */
  async fetchAhead(recording: Recording, request: Request): Promise<void> {
    this.#ahead = { source: sourceKey(recording), request, value: await this.#fetch(recording, request) };
  }
}
