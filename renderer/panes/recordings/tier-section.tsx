import type { ReactElement } from 'react';
import { nameSpeaker, ownTiers, utteranceTiers } from '../../../core/annotation/speaker-edits.ts';
import { holdsAlignment, speakerOf } from '../../../core/annotation/speakers.ts';
import { alterTier } from '../../../core/annotation/tier-edits.ts';
import { personOf } from '../../../core/corpus/people.ts';
import { Field, Select } from '../../controls/fields.tsx';
import { Section } from '../../controls/layout.tsx';
import { Line } from '../../controls/line.tsx';
import { edit } from '../../editor/edit.ts';
import { speakerRowOf } from '../../editor/speaker.ts';
import { selectedTier, useEditor } from '../../editor/store.ts';
import { attempt } from '../../state/notices.ts';
import { useProject } from '../../state/project.ts';
import { sayWhoSpeaks } from '../speakers/actions.ts';
import { PeopleList } from '../speakers/people-list.tsx';

const ROLES = [
  ['utterances', 'Utterances'],
  ['other', 'Other, not to be aligned'],
] as const;

/** Whose the selected tier is, and what it holds. */
export function TierSection(): ReactElement | null {
  const grid = useEditor((state) => state.grid);
  const tier = useEditor((state) => selectedTier({ ...state, preview: null }));
  const settings = useProject((state) => state.settings);
  const recording = useEditor((state) => state.recording);
  if (!recording || tier?.labeller !== null) return null;
  const speaker = speakerOf(ownTiers(grid), tier);
  const person = personOf(settings, recording, speaker).name;
  const isSpoken = utteranceTiers(grid, settings).some(({ id }) => id === tier.id);
  return (
    <Section title="Tier">
      <Field label="Speaker">
        <Line
          key={tier.id}
          label="Speaker of this tier"
          placeholder="Unnamed"
          value={speakerRowOf(tier).name}
          onDone={(name) => name && attempt(() => edit('Name the speaker', nameSpeaker(grid, tier, name)))}
        />
      </Field>
      {person !== '' && (
        <Field label="Person">
          <Line
            key={tier.id}
            label="Person who this speaker is"
            list="people-of-tier"
            value={person}
            onDone={(name) => attempt(() => sayWhoSpeaks(recording, speaker, name))}
          />
          <PeopleList id="people-of-tier" />
        </Field>
      )}
      {tier.kind === 'interval' && !holdsAlignment(tier) && (
        <Field label="Role">
          <Select
            value={isSpoken ? 'utterances' : 'other'}
            options={ROLES}
            onChange={(role) => edit('Change the tier’s role', alterTier(tier, { role }))}
          />
        </Field>
      )}
    </Section>
  );
}
