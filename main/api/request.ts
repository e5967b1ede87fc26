import { setImmediate } from 'node:timers/promises';
import type { MiddlewareHandler, TypedResponse } from 'hono';
import type { JSONParsed } from 'hono/utils/types';
import { validator } from 'hono/validator';
import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import type { Recording } from '../project/recordings.ts';
import type { EncodedJson } from '../workers/packed.ts';
import type { OpenProject } from '../workspace/open-project.ts';

const PIECE_BYTES = 2 ** 20;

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

export function bytes(data: Float32Array | Uint8Array, type = 'application/octet-stream'): Response {
  const view = new Uint8Array(data.buffer as ArrayBuffer, data.byteOffset, data.byteLength);
  return new Response(view, { headers: { 'Content-Type': type } });
}

/** The answer that `c.json` would give, for JSON that a worker made. It is copied out a piece at a time. */
export function encoded<Value>({ json }: EncodedJson<Value>): Response & TypedResponse<JSONParsed<Value>, 200, 'json'> {
  let sent = 0;
  const pieces = new ReadableStream<Uint8Array>({
    async pull(stream): Promise<void> {
      await setImmediate();
      stream.enqueue(json.slice(sent, sent + PIECE_BYTES));
      sent += PIECE_BYTES;
      if (sent >= json.length) stream.close();
    },
  });
  return new Response(pieces, { headers: { 'Content-Type': 'application/json' } }) as ReturnType<typeof encoded<Value>>;
}
