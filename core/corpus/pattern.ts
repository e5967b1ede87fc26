import { RE2JS } from 're2js';
import { InputError, messageOf } from '../errors.ts';
import type { MATCH_MODES } from '../options.ts';
import { foldLabel, foldText } from './label-index.ts';

export type MatchMode = (typeof MATCH_MODES)[number];

/** Works on folded labels. */
export interface LabelMatcher {
  /** Whether it looks for white space, and so must be given labels with that around them. */
  seeksSpace?: boolean;
  test(label: string): boolean;
  replace(label: string, replacement: string): string;
}

/** RE2 takes linear time, so no pattern can hang a search. */
function patternMatcher(text: string): LabelMatcher {
  const explained = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch (error) {
      throw new InputError(
        `The pattern ${text} cannot be used: ${messageOf(error).replace('error parsing regexp: ', '')}.`,
      );
    }
  };
  const pattern = explained(() => RE2JS.compile(text.normalize('NFC')));
  return {
    test: (label) => pattern.matcher(label).find(),
    replace: (label, replacement) => explained(() => pattern.matcher(label).replaceAll(replacement)),
  };
}

export function labelMatcher(text: string, mode: MatchMode): LabelMatcher {
  if (mode === 'pattern') return patternMatcher(text);
  const wanted = mode === 'is' ? foldLabel(text) : foldText(text);
  if (mode === 'is') return { test: (label) => label === wanted, replace: (_, replacement) => replacement };
  return {
    seeksSpace: wanted !== wanted.trim(),
    test: (label) => label.includes(wanted),
    replace: (label, replacement) => label.split(wanted).join(replacement),
  };
}
