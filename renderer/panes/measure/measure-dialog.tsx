import { type ReactElement, useState } from 'react';
import { create } from 'zustand';
import { messageOf } from '../../../core/errors.ts';
import { DEFAULT_TRACK_STEP_MS, readPoints, type Timing } from '../../../core/measuring/timing.ts';
import { FLAGS, NUMBER_OPTIONS } from '../../../core/options.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox, Field, NumberField, Select } from '../../controls/fields.tsx';
import { Fault } from '../../controls/layout.tsx';
import { Modal } from '../../controls/modal.tsx';
import { DialectField } from '../../state/dialect-field.tsx';
import { acousticSettings, useDisplay } from '../../state/display.ts';
import { runJob } from '../../state/jobs.ts';
import { pick } from '../../state/pick.ts';
import { useProject } from '../../state/project.ts';
import { closeDialog } from '../../state/shell.ts';
import { tierOptions, useTierNames } from '../../state/tier-names.ts';
import { asksAnything, currentQuery } from '../search/form.ts';
import { OwnSettingsBox } from './own-settings.tsx';
import { useOwnSettings } from './store.ts';

interface Options {
  /** All are measured if none is ticked. */
  tiers: string[];
  onlyHits: boolean;
  times: 'midpoint' | 'points' | 'tracks';
  points: string;
  stepMs: number;
  context: boolean;
  voice: boolean;
  leavesOut: boolean;
}

/** Kept outside the dialog, so that measuring again gives the same table. */
const useOptions = create<Options>(() => ({
  tiers: [],
  onlyHits: false,
  times: 'midpoint',
  points: '20, 50, 80',
  stepMs: DEFAULT_TRACK_STEP_MS,
  context: false,
  voice: false,
  leavesOut: false,
}));

const SWITCHES = [
  [
    'context',
    'Add each token’s context',
    'This adds syllables, positions, neighbouring words, pauses, speech rate, normalised values and the labels of other tiers.',
  ],
  [
    'voice',
    'Add voice quality',
    'This adds H1–H2, H1–A3, CPPS, HNR, jitter, shimmer and the share of each interval that is voiced.',
  ],
  [
    'leavesOut',
    'Leave out flagged rows',
    'A row is flagged if its token is overlapped, squeezed, clipped or otherwise not to be trusted.',
  ],
] as const;

function timingOf({ times, points, stepMs }: Options): Timing & { points?: number[] } {
  if (times === 'tracks') return { trackStepMs: stepMs };
  return times === 'points' ? { points: readPoints(points) } : {};
}

async function measure(options: Options, tiers: string[]): Promise<void> {
  const timing = timingOf(options);
  const name = `${useProject.getState().name}.csv`;
  const path = await pick({ kind: 'save', title: 'Save the measurements', name, extensions: ['csv'] });
  if (!path) return;
  closeDialog();
  await runJob('measure', {
    path,
    ...timing,
    context: options.context,
    voice: options.voice,
    leaveOut: options.leavesOut ? [...FLAGS] : undefined,
    ...useOwnSettings.getState(),
    acoustics: acousticSettings(),
    tiers: tiers.length > 0 ? tiers : undefined,
    query: options.onlyHits && asksAnything(currentQuery()) ? currentQuery() : undefined,
    dialect: useDisplay.getState().dialect,
  });
}

export function MeasureDialog(): ReactElement {
  const options = useOptions();
  const [fault, setFault] = useState<string>();
  const names = tierOptions(useTierNames(), '', 'interval').map(([name]) => name);
  const tiers = options.tiers.filter((name) => names.includes(name));
  const tick = (name: string, isOn: boolean): void =>
    useOptions.setState({ tiers: isOn ? [...tiers, name] : tiers.filter((each) => each !== name) });
  return (
    <Modal
      title="Measure to CSV"
      onClose={closeDialog}
      onSubmit={() => measure(options, tiers).catch((error) => setFault(messageOf(error)))}
      actions={
        <Button type="submit" look="primary" data-first>
          Measure…
        </Button>
      }
    >
      <fieldset className="line wrapping ticks">
        <legend>{tiers.length > 0 ? 'Only these tiers' : 'All tiers, or only those that you tick'}</legend>
        {names.map((name) => (
          <Checkbox key={name} label={name} checked={tiers.includes(name)} onChange={(isOn) => tick(name, isOn)} />
        ))}
      </fieldset>
      {asksAnything(currentQuery()) ? (
        <Checkbox
          label="Only the hits of the search"
          checked={options.onlyHits}
          onChange={(onlyHits) => useOptions.setState({ onlyHits })}
        />
      ) : (
        <p className="muted">To measure only some intervals, find them with Search first.</p>
      )}
      <Field label="Measure at">
        <Select
          value={options.times}
          options={[
            ['midpoint', 'The midpoint'],
            ['points', 'Further points'],
            ['tracks', 'Whole tracks, a row per frame'],
          ]}
          onChange={(times) => useOptions.setState({ times })}
        />
      </Field>
      {options.times === 'points' && (
        <Field label="Points (%)">
          <input value={options.points} onChange={({ target }) => useOptions.setState({ points: target.value })} />
        </Field>
      )}
      {options.times === 'tracks' && (
        <NumberField
          label="Step (ms)"
          value={options.stepMs}
          {...NUMBER_OPTIONS.trackStepMs}
          onChange={(stepMs) => useOptions.setState({ stepMs })}
        />
      )}
      <DialectField />
      <OwnSettingsBox />
      {SWITCHES.map(([key, label, hint]) => (
        <Checkbox
          key={key}
          label={label}
          hint={hint}
          checked={options[key]}
          onChange={(isOn) => useOptions.setState({ [key]: isOn })}
        />
      ))}
      <Fault error={fault} />
    </Modal>
  );
}
