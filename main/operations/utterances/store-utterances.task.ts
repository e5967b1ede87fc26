import { applyChanges, type Change } from '../../../core/annotation/change.ts';
import { applyUtterances } from '../../../core/annotation/utterance-edits.ts';
import { type Assignment, commitAutomatic } from '../../project/automatic-work.ts';
import { readSettings } from '../../project/settings.ts';
import { onProject } from '../../workspace/on-project.ts';
import type { Found } from './find-utterances.task.ts';

export default onProject((project, { assignment, speakers }: Pick<Found, 'speakers'> & { assignment: Assignment }) =>
  commitAutomatic(project, assignment, (grid) => {
    const changes: Change[] = [];
    for (const { channel, utterances } of speakers)
      changes.push(...applyUtterances(applyChanges(grid, changes), readSettings(project), channel, utterances));
    return changes;
  }),
);
