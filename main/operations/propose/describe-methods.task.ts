import { z } from 'zod';
import type { OptionValue } from '../../../core/scoring/experiment.ts';
import { METHODS } from '../../../core/segmenters/registry.ts';

export type { OptionValue };

/** One option, as JSON Schema describes it. */
export interface OptionInfo {
  type: 'number' | 'integer' | 'boolean' | 'string';
  title: string;
  description: string;
  default: OptionValue;
  minimum?: number;
  maximum?: number;
  enum?: string[];
}

export interface MethodInfo {
  name: string;
  title: string;
  description: string;
  options: Record<string, OptionInfo>;
  paper: Record<string, OptionValue>;
}

export default function describeMethods(): MethodInfo[] {
  return METHODS.map(({ name, title, description, options, paper }) => {
    const { properties = {} } = JSON.parse(JSON.stringify(z.toJSONSchema(options, { io: 'input' })));
    return { name, title, description, options: properties, paper: paper as MethodInfo['paper'] };
  });
}
