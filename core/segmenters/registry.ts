import { InputError } from '../errors.ts';
import { neural, type RegisteredMethod } from './neural-method.ts';
import { SIGNAL_METHODS } from './signal-methods.ts';

export type { RegisteredMethod };

export const METHODS: readonly RegisteredMethod[] = [neural, ...SIGNAL_METHODS];

export function methodNamed(name: string): RegisteredMethod {
  const method = METHODS.find((each) => each.name === name);
  if (method) return method;
  throw new InputError(`There is no method "${name}". The methods are ${METHODS.map((each) => each.name).join(', ')}.`);
}
