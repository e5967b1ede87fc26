import type { Assignment } from '../../project/automatic-work.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import { type SpeakerAlignment, storeAlignments } from './store-alignment.ts';

interface Input {
  assignment: Assignment;
  results: Packed<SpeakerAlignment>[];
  isSelection: boolean;
}

export default onProject((project, input: Input) =>
  storeAlignments(project, input.assignment, input.results.map(unpack), input.isSelection),
);
