import { indexDictionary } from '../../../core/phones/dictionary-index.ts';
import { readDictionaryBytes } from '../../project/dictionary.ts';
import { onProject } from '../../workspace/on-project.ts';

export default onProject((project, _input: undefined) => indexDictionary(readDictionaryBytes(project)).index);
