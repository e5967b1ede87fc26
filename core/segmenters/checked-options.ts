import { InputError } from '../errors.ts';
import type { Method, MethodOptions } from './method.ts';

/** The options with their defaults filled in; a wrong one is named with its rule. */
export function checkedOptions(method: Method, options: MethodOptions): MethodOptions {
  const known = Object.keys(method.options.shape);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown) throw new InputError(`Method ${method.name} has no option "${unknown}". It has ${known.join(', ')}.`);
  const { data, error } = method.options.safeParse(options);
  if (data) return data;
  const key = String(error.issues[0].path[0]);
  throw new InputError(`Option ${key} of method ${method.name} cannot be ${options[key]}. ${error.issues[0].message}.`);
}
