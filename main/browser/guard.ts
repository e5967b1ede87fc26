import { timingSafeEqual } from 'node:crypto';
import type { Handler } from '../api/app.ts';

function isToken(header: string | null, token: string): boolean {
  const [given, wanted] = [Buffer.from(header ?? ''), Buffer.from(`Bearer ${token}`)];
  return given.length === wanted.length && timingSafeEqual(given, wanted);
}

/**
 * Lets through only the user's own Juncture page.
 * - Host stops DNS rebinding. Its port is free, so that an SSH tunnel may use another.
 * - Origin stops other sites.
 * - The token stops other users of the machine. It is a header, not a cookie, since cookies go to every port.
 */
export function guarded(handler: Handler, token: string): Handler {
  return async (request) => {
    const refuse = (status: number, error: string): Response => Response.json({ error }, { status });
    const host = request.headers.get('Host') ?? '';
    const origin = request.headers.get('Origin');
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host)) return refuse(403, 'Juncture answers only at 127.0.0.1.');
    if (origin !== null && origin !== `http://${host}`) return refuse(403, 'Juncture answers only its own page.');
    const isPage = request.method === 'GET' && /^\/((assets\/)?[\w.-]+\.\w+)?$/.test(new URL(request.url).pathname);
    if (!isPage && !isToken(request.headers.get('Authorization'), token)) {
      return refuse(
        401,
        'This page is not from the running Juncture. Open the address that it printed when it started.',
      );
    }
    return handler(request);
  };
}
