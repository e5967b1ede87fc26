export interface Errand {
  id: number;
  path: string;
  init: RequestInit;
}

export interface Delivery {
  id: number;
  /** Absent if anything went wrong. */
  bytes?: ArrayBuffer;
}

addEventListener('message', async ({ data: { id, path, init } }: MessageEvent<Errand>) => {
  const bytes = await fetch(path, init)
    .then((response) => (response.ok ? response.arrayBuffer() : undefined))
    .catch(() => undefined);
  postMessage({ id, bytes } satisfies Delivery, { transfer: bytes ? [bytes] : [] });
});
