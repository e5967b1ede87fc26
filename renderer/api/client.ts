import { hc } from 'hono/client';
import type { Api, Bridge, Refusal } from './types.ts';

export class ApiError extends Error {
  /** Whether the same request may succeed later: the connection was lost, or the machine was at fault. */
  readonly isPassing: boolean;
  readonly damaged?: string;
  readonly closed?: string;

  constructor({ error, damaged, closed }: Refusal, isPassing: boolean) {
    super(error);
    this.isPassing = isPassing;
    this.damaged = damaged;
    this.closed = closed;
  }
}

/** The request did not reach the Juncture that this window belongs to. */
class Unreachable extends ApiError {}

export const isUnreachable = (error: unknown): boolean => error instanceof Unreachable;

/** Present under Electron only. */
export function bridge(): Bridge | undefined {
  return (globalThis as { juncture?: Bridge }).juncture;
}

/** Moves the launch's token out of the address. It is shared, so an old tab recovers once a new launch is opened. */
export function takeToken(): void {
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  if (!token) return;
  localStorage.setItem('token', token);
  history.replaceState(null, '', location.pathname);
}

const windowId = Math.random().toString(36).slice(2);

/** The headers that say who is asking. */
export function credentials(): Record<string, string> {
  return { Authorization: `Bearer ${localStorage.getItem('token') ?? ''}`, 'Juncture-Window': windowId };
}

/** Throws unless the answer is a good one, so that callers handle only that. */
export async function send(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
  const headers = new Headers(init?.headers);
  for (const [name, value] of Object.entries(credentials())) headers.set(name, value);
  const response = await fetch(input, { ...init, headers }).catch(() => {
    throw new Unreachable({ error: 'The connection to Juncture is lost.' }, true);
  });
  if (response.ok) return response;
  const refusal: Refusal = await response
    .json()
    .catch(() => ({ error: `Juncture answered with status ${response.status}.` }));
  throw response.status === 401 ? new Unreachable(refusal, true) : new ApiError(refusal, response.status >= 500);
}

export const API_PATH = '/api';
export const api: ReturnType<typeof hc<Api>> = hc<Api>(API_PATH, { fetch: send });

export const projectRoutes: (typeof api.projects)[':key'] = api.projects[':key'];
export const recordingRoutes: (typeof projectRoutes.recordings)[':recording'] = projectRoutes.recordings[':recording'];

export async function json<Body>(response: Promise<{ json(): Promise<Body> }>): Promise<Body> {
  return (await response).json();
}

export async function buffer(response: Promise<{ arrayBuffer(): Promise<ArrayBuffer> }>): Promise<ArrayBuffer> {
  return (await response).arrayBuffer();
}
