import { readRecording } from '../../project/recordings.ts';
import type { Settings } from '../../project/settings.ts';
import { onProject } from '../../workspace/on-project.ts';
import { speakersOf } from './project-speakers.ts';
import { scriptedParts } from './speakers.ts';

/** More than the corpus fit ever listens to. */
const MOST_UTTERANCES = 2000;

/** Each speaker's first utterances. */
export default onProject((project, { recording, settings }: { recording: number; settings: Settings }) =>
  scriptedParts(speakersOf(project, readRecording(project, recording), settings)).map(
    ({ utterances, others, ...own }) => ({
      ...own,
      utterances: utterances.slice(0, MOST_UTTERANCES),
      others: others?.slice(0, MOST_UTTERANCES),
    }),
  ),
);
