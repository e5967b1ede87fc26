import { type ReactElement, useMemo } from 'react';
import { ACCURATE_ENCODER } from '../../../core/options.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox } from '../../controls/fields.tsx';
import { Section } from '../../controls/layout.tsx';
import { runJob } from '../../state/jobs.ts';
import { attempt, notify } from '../../state/notices.ts';
import { useProject } from '../../state/project.ts';
import { saveSettings } from '../../state/sync.ts';
import { useAnswer } from '../../state/use-answer.ts';
import { ensureModel, isStored, useModels } from '../models/store.ts';

const hasProposalsIn = (recordings: Iterable<{ proposals: number }>): boolean =>
  [...recordings].some(({ proposals }) => proposals > 0);

async function chooseAccurate(accurate: boolean): Promise<void> {
  const { key } = useProject.getState();
  if (accurate && !(await ensureModel(ACCURATE_ENCODER))) return;
  // A download is long enough for another project to be opened.
  if (useProject.getState().key !== key) return;
  saveSettings({ accurate });
  const refresh = { title: 'Refresh the open ones', run: () => runJob('refresh', {}) };
  notify(`New proposals will be the ${accurate ? 'accurate' : 'usual'} ones.`, {
    action: hasProposalsIn(useProject.getState().recordings.values()) ? refresh : undefined,
  });
}

/** Offers accurate boundaries once in a project, when it has proposals and the large model is there. */
export function AccurateOffer(): ReactElement | null {
  const recordings = useProject((state) => state.recordings);
  const hasProposals = useMemo(() => hasProposalsIn(recordings.values()), [recordings]);
  const isWanted = useProject((state) => state.settings.accurate === null) && hasProposals;
  const lastDownload = useModels((state) => state.downloads.findLast((each) => each.state === 'done')?.id);
  const { value: isThere } = useAnswer([isWanted, lastDownload], async () => isWanted && isStored(ACCURATE_ENCODER));
  if (!isWanted || !isThere) return null;
  return (
    <span className="offer">
      <Button onPress={() => chooseAccurate(true)}>Use accurate boundaries</Button>
      <Button look="quiet" onPress={() => saveSettings({ accurate: false })}>
        No, thanks
      </Button>
    </span>
  );
}

export function AccurateSection(): ReactElement {
  const accurate = useProject((state) => state.settings.accurate === true);
  return (
    <Section title="Accuracy">
      <Checkbox
        label="Accurate boundaries"
        checked={accurate}
        onChange={(isOn) => attempt(() => chooseAccurate(isOn))}
      />
      <p className="muted small">
        A second network also listens, through {ACCURATE_ENCODER}. It helps most in rooms with echo. It takes a few
        minutes for an hour of sound, the first time only.
      </p>
    </Section>
  );
}
