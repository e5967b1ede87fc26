import type { Language } from '../../../core/phones/espeak.ts';
import { listLanguages } from '../../../core/phones/languages.ts';

/** The languages whose spelling can be turned into phones, by name. */
export default function languages(_input?: unknown): Promise<Language[]> {
  return listLanguages();
}
