/** A fault in what the user supplied. Its message says where, what, and what to do, and is shown with no stack. */
export class InputError extends Error {
  override name = 'InputError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
