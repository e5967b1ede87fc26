import { Espeak, type Language } from '../../../core/phones/espeak.ts';

/** The languages whose spelling can be turned into phones, by name. */
export default async function languages(_input?: unknown): Promise<Language[]> {
  return (await Espeak.load()).languages();
}
