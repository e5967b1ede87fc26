import { FILE_METHOD } from '../../core/annotation/imported.ts';
import { api, json } from '../api/client.ts';
import type { MethodInfo } from '../api/types.ts';
import { type Answer, useAnswer } from './use-answer.ts';

/** What proposes boundaries besides the text-free methods. */
const OTHER_TITLES: Record<string, string> = {
  aligner: 'Alignment',
  utterances: 'Find utterances',
  syllables: 'Add syllables',
  [FILE_METHOD]: 'An imported file',
};

let asked: Promise<MethodInfo[]> | undefined;

function methods(): Promise<MethodInfo[]> {
  asked ??= json(api.methods.$get()).catch((error: unknown) => {
    asked = undefined;
    throw error;
  });
  return asked;
}

export function useMethods(): Answer<MethodInfo[]> {
  return useAnswer('methods', methods);
}

export function titleOfMethod(name: string, all: readonly MethodInfo[] = []): string {
  return all.find((method) => method.name === name)?.title ?? OTHER_TITLES[name] ?? name;
}

/** A method's title. The methods are loaded only for a name that needs them. */
export function useMethodTitle(name: string | null | undefined): string {
  const isNeeded = Boolean(name) && !Object.hasOwn(OTHER_TITLES, name ?? '');
  const { value } = useAnswer(isNeeded, async () => (isNeeded ? methods() : []));
  return titleOfMethod(name ?? '', value);
}
