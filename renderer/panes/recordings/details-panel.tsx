import type { ReactElement, ReactNode } from 'react';
import { tiersWithImported } from '../../../core/annotation/imported.ts';
import { type Mark, type MarkState, spanOf } from '../../../core/annotation/tier.ts';
import { count } from '../../../core/count.ts';
import { trigraphsToUnicode } from '../../../core/formats/trigraphs.ts';
import type { Recording, Status } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import { Field, SavedText, Select } from '../../controls/fields.tsx';
import { formatDuration, formatLength, formatPercent } from '../../controls/format.ts';
import { Empty, Facts, Section } from '../../controls/layout.tsx';
import { setFields } from '../../editor/edit.ts';
import { likelyClass } from '../../editor/hint.ts';
import { selectedBoundary, selectedLabel, selectedTier, useEditor } from '../../editor/store.ts';
import { useAtRest } from '../../editor/use-at-rest.ts';
import { CommandButton, Key } from '../../state/commands/command-button.tsx';
import { runJob } from '../../state/jobs.ts';
import { useMethodTitle } from '../../state/methods.ts';
import { useProject } from '../../state/project.ts';
import { STATUS_TITLES } from './listing.ts';
import { MeasuresSection } from './measures-section.tsx';
import { TierSection } from './tier-section.tsx';

const STATES: Record<MarkState, string> = {
  proposed: 'Proposed',
  accepted: 'Accepted',
  bulk: 'Accepted in bulk',
  manual: 'Placed by hand',
  imported: 'Imported',
};

type Fact = [string, ReactNode];

function boundaryFacts({ time, state, confidence, method, proposedTime, checker }: Mark, methodTitle: string): Fact[] {
  const facts: Fact[] = [
    [
      'Time',
      <CommandButton key="time" id="type-time">
        {time.toFixed(4)} s
      </CommandButton>,
    ],
    ['State', STATES[state]],
  ];
  if (checker) facts.push(['Checked by', checker]);
  if (confidence !== null) facts.push(['Confidence', formatPercent(confidence)]);
  if (method !== null) facts.push(['Proposed by', methodTitle]);
  if (proposedTime !== null && proposedTime !== time) facts.push(['Moved by', formatDuration(time - proposedTime)]);
  return facts;
}

function Selected(): ReactElement {
  const tier = useAtRest(selectedTier);
  const boundary = useAtRest(selectedBoundary);
  const index = useAtRest(selectedLabel);
  const analysis = useEditor((state) => (state.analysis?.tier === state.tier ? state.analysis : null));
  const mark = tier?.marks[index];
  const methodTitle = useMethodTitle(boundary >= 0 ? mark?.method : null);
  if (!tier || !mark) {
    return (
      <Section title="Selection">
        <p className="muted">
          Click in the signal, then press <Key id="add" /> to add a {tier?.kind === 'point' ? 'point' : 'boundary'}.
        </p>
      </Section>
    );
  }
  const span = spanOf(useEditor.getState().grid, tier, index);
  const shown =
    mark.text === '' ? (
      <span className="muted">type to label</span>
    ) : (
      <span className="ipa" dir="auto">
        {trigraphsToUnicode(mark.text)}
      </span>
    );
  const label: Fact = ['Label', shown];
  if (boundary >= 0) {
    return (
      <Section title={tier.kind === 'point' ? 'Point' : 'Boundary'}>
        <Facts facts={[...boundaryFacts(mark, methodTitle), label]} />
      </Section>
    );
  }
  const hint = mark.text === '' && analysis?.classes ? likelyClass(analysis.classes, span) : undefined;
  const facts: Fact[] = [
    label,
    ['From', `${span.start.toFixed(4)} s`],
    ['Duration', formatDuration(span.end - span.start)],
  ];
  return (
    <Section title={`Interval ${index + 1} of ${tier.marks.length}`}>
      <Facts facts={hint ? [...facts, ['Sounds like', hint]] : facts} />
    </Section>
  );
}

function About({ recording }: { recording: Recording }): ReactElement {
  const { id, status, notes, duration, format, sampleRate, channels, warnings, audio, firstTrackOnly } = recording;
  return (
    <Section title="Recording">
      <Field label="Status">
        <Select
          value={status}
          options={Object.entries(STATUS_TITLES) as [Status, string][]}
          onChange={(value) => setFields(id, { status: value })}
        />
      </Field>
      <SavedText
        key={id}
        aria-label="Notes"
        placeholder="Notes"
        rows={3}
        value={notes}
        onSave={(text, was) => setFields(id, { notes: text }, { notes: was })}
      />
      <p className="muted small">
        {formatLength(duration)} · {format} · {sampleRate} Hz · {channels === 1 ? 'mono' : count(channels, 'channel')}
      </p>
      {audio.includes('|') && <p className="muted small">Its channels are the files {audio}, in this order.</p>}
      {firstTrackOnly === 1 && (
        <Button
          title="An earlier Juncture read only the first sound track, and closed short gaps. Reading it anew can move the sound against your boundaries, and can be undone."
          onPress={() => runJob('acceptAudio', { recording: id })}
        >
          Read all its sound anew
        </Button>
      )}
      {warnings.map((warning) => (
        <p key={warning} className="note small">
          {warning}
        </p>
      ))}
    </Section>
  );
}

function Imported(): ReactElement | null {
  const names = useProject((state) => state.settings);
  if (!useEditor(({ grid }) => tiersWithImported(grid, names).length > 0)) return null;
  return (
    <Section title="Imported boundaries">
      <p className="muted small">
        Imported boundaries are kept as a person’s work. If an aligner placed them, take them as proposals, and review
        the least sure.
      </p>
      <div className="line even">
        <CommandButton id="take-as-proposals">Take as proposals</CommandButton>
        <CommandButton id="take-all-as-proposals">In all</CommandButton>
      </div>
    </Section>
  );
}

function Legend(): ReactElement {
  return (
    <Section title="Boundaries">
      <ul className="legend small">
        {Object.entries(STATES).map(([state, title]) => (
          <li key={state}>
            <i className={state} /> {title}
          </li>
        ))}
        <li>
          <i className="proposed doubtful" /> Doubtful
        </li>
      </ul>
      <p className="muted small">
        Zoomed in, the figure at a proposal’s foot is its confidence, and faint ticks are weaker candidates.
      </p>
    </Section>
  );
}

export function DetailsPanel(): ReactElement {
  const recording = useEditor((state) => state.recording);
  if (!recording) return <Empty>Choose a recording.</Empty>;
  return (
    <div className="scrolling">
      <div className="selected-facts">
        <Selected />
      </div>
      <MeasuresSection />
      <TierSection />
      <About recording={recording} />
      <Imported />
      <Legend />
    </div>
  );
}
