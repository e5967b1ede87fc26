import { json, projectRoutes } from '../../api/client.ts';
import type { Pronounced } from '../../api/types.ts';
import { allSaved } from '../../state/outbox.ts';
import { inProject, useProject } from '../../state/project.ts';
import type { OwnPronouncing } from '../../state/shell.ts';
import { type Answer, useAnswer } from '../../state/use-answer.ts';

/** Each different word of a text with its pronunciations, by the project's settings as they are now. */
export function usePronounced(text: string, own: OwnPronouncing): Answer<Pronounced[]> {
  const { pronunciations, dictionaryId, letters, phoneSet, stress } = useProject((state) => state.settings);
  return useAnswer([text, own, pronunciations, dictionaryId, letters, phoneSet, stress], async () => {
    await allSaved();
    if (text.trim() === '') return [];
    return json(projectRoutes.speech.pronounce.$post({ ...inProject(), json: { text, ...own } }));
  });
}
