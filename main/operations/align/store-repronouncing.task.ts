import { type Assignment, commitAutomatic } from '../../project/automatic-work.ts';
import { readSettings } from '../../project/settings.ts';
import { type Packed, unpack } from '../../workers/packed.ts';
import { onProject } from '../../workspace/on-project.ts';
import { keyOfPlans, planRepronouncing, type Repronouncing, repronouncingChanges } from './repronouncing.ts';
import type { SpeakerAlignment } from './store-alignment.ts';

interface Input {
  assignment: Assignment;
  request: Repronouncing;
  /** Of the plans that were aligned. */
  key: string;
  results: Packed<SpeakerAlignment>[];
}

/** Commits the realigned places, unless it `isOvertaken`: they have been edited since they were planned. */
export default onProject((project, { assignment, request, key, results }: Input) => {
  let isOvertaken = false;
  const committed = commitAutomatic(project, assignment, (grid) => {
    const plans = planRepronouncing(grid, request, readSettings(project)).filter(({ places }) => places.length > 0);
    isOvertaken = keyOfPlans(plans) !== key;
    if (isOvertaken) return [];
    const aligned = plans.map((plan, i) => ({ ...plan, aligned: unpack(results[i]).aligned }));
    return repronouncingChanges(grid, aligned, request);
  });
  return { ...committed, isOvertaken };
});
