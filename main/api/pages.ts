import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Context } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { packageRoot } from '../files/package.ts';

/** Nothing but Juncture's own files may run or be fetched. wavesurfer.js and the plots write inline styles. */
export const CONTENT_SECURITY_POLICY: string = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self'",
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** Serves the built renderer. The pattern admits plain names only, so no path can leave its folder. */
export async function servePage(c: Context): Promise<Response> {
  const path = c.req.path === '/' ? '/index.html' : c.req.path;
  if (!/^\/(assets\/)?[\w-]+(\.[\w-]+)+$/.test(path)) return c.notFound();
  const content = await readFile(join(packageRoot(), 'dist', 'renderer', path)).catch(() => undefined);
  if (!content) return c.notFound();
  return c.body(new Uint8Array(content), 200, { 'Content-Type': getMimeType(path) ?? 'application/octet-stream' });
}
