import { API_PATH, buffer, credentials, send } from './client.ts';
import type { Delivery, Errand } from './courier.worker.ts';

// Sound and analyses are fetched by a thread of their own: to take in one answer costs the page a third of a frame.

const waiting = new Map<number, (bytes?: ArrayBuffer) => void>();
let worker: Worker | undefined;
let lastId = 0;

export function startCourier(): void {
  worker = new Worker(new URL('./courier.worker.ts', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }: MessageEvent<Delivery>) => waiting.get(data.id)?.(data.bytes);
  worker.onerror = () => {
    worker = undefined;
    for (const settle of waiting.values()) settle();
  };
}

interface Route<Param, Body> {
  $path(request: { param: Param }): string;
  $post(request: { param: Param; json: Body }): unknown;
}

/** The body of a route's answer. If the thread does not bring it, the page asks for itself, and so learns why. */
export async function fetchBytes<Param, Body>(
  route: Route<Param, Body>,
  { param, json }: NoInfer<{ param: Param; json: Body }>,
): Promise<ArrayBuffer> {
  const headers = { ...credentials(), 'Content-Type': 'application/json' };
  const errand: Errand = {
    id: ++lastId,
    path: API_PATH + route.$path({ param }),
    init: { method: 'POST', headers, body: JSON.stringify(json) },
  };
  const bytes =
    worker &&
    (await new Promise<ArrayBuffer | undefined>((settle) => {
      waiting.set(errand.id, settle);
      worker?.postMessage(errand);
    }));
  waiting.delete(errand.id);
  return bytes ?? buffer(send(errand.path, errand.init));
}
