import type { MiddlewareHandler } from 'hono';
import { validator } from 'hono/validator';
import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import type { Recording } from '../project/recordings.ts';
import type { OpenProject } from '../workspace/open-project.ts';

export interface ProjectEnv {
  Variables: { open: OpenProject };
}

export interface RecordingEnv {
  Variables: { open: OpenProject; recording: Recording };
}

export function checked<Data>(result: z.ZodSafeParseResult<Data>): Data {
  if (!result.success) throw new InputError(`The request is malformed: ${z.prettifyError(result.error)}`);
  return result.data;
}

type BodyCheck<Schema extends z.ZodType> = MiddlewareHandler<
  object,
  string,
  { in: { json: z.input<Schema> }; out: { json: z.output<Schema> } }
>;

/** Checks a request's body, and refuses a wrong one in words. */
export function body<Schema extends z.ZodType>(schema: Schema): BodyCheck<Schema> {
  return validator('json', (value) => checked(schema.safeParse(value))) as unknown as BodyCheck<Schema>;
}

export function bytes(data: Float32Array | Uint8Array): Response {
  const view = new Uint8Array(data.buffer as ArrayBuffer, data.byteOffset, data.byteLength);
  return new Response(view, { headers: { 'Content-Type': 'application/octet-stream' } });
}
