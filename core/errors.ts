/** A fault in what the user supplied. Its message says where, what, and what to do, and is shown with no stack. */
export class InputError extends Error {
  override name = 'InputError';
}

/** Options that do not go together, or that name nothing. The command line exits with 2 for these. */
export class UsageError extends InputError {}

/** An edit that was made to a state which another window or a job has since changed. */
export class Conflict extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
