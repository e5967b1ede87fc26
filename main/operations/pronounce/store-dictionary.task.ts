import type { DictionaryIndex } from '../../../core/phones/dictionary-index.ts';
import { dictionaryVersion, writeDictionary } from '../../project/dictionary.ts';
import { onProject } from '../../workspace/on-project.ts';

/** Gives the version that it is stored as. */
export default onProject((project, { name, index }: { name: string; index?: DictionaryIndex }) =>
  project.write(() => {
    writeDictionary(project, name, index?.bytes ?? new Uint8Array(), index?.id ?? '');
    return dictionaryVersion(project);
  }),
);
