import { z } from 'zod';
import { allows, describeRule, type NumberOption } from './options.ts';

/** An option's rule, for values that come as data and not as text. */
export function optionSchema(option: NumberOption): z.ZodNumber {
  return z.number().refine((value) => allows(option, value), `It must be ${describeRule(option)}.`);
}
