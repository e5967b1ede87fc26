import type { ReactElement } from 'react';
import { NUMBER_OPTIONS } from '../../../core/options.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox, Field, NumberField, Select } from '../../controls/fields.tsx';
import { Section } from '../../controls/layout.tsx';
import { DialectField } from '../../state/dialect-field.tsx';
import {
  BROAD_BAND_MS,
  DEFAULT_DISPLAY,
  type Display,
  NARROW_BAND_MS,
  type Switch,
  setDisplay,
  useDisplay,
} from '../../state/display.ts';

type Amount = { [Key in keyof Display]: Display[Key] extends number ? Key : never }[keyof Display];

export function DisplayPanel(): ReactElement {
  const display = useDisplay();
  const flag = (key: Switch, label: string): ReactElement => (
    <Checkbox label={label} checked={display[key]} onChange={(on) => setDisplay({ [key]: on })} />
  );
  const { pitchFloorHz: floor, pitchCeilingHz: ceiling, formantCeilingHz, formantCount } = NUMBER_OPTIONS;
  const amount = (key: Amount, label: string, min: number, max: number): ReactElement => (
    <NumberField
      label={label}
      value={display[key]}
      min={min}
      max={max}
      onChange={(value) => setDisplay({ [key]: value })}
    />
  );
  return (
    <div className="scrolling numbers">
      <Section title="Spectrogram">
        {flag('spectrogram', 'Show spectrogram')}
        <div className="line">
          <Button
            aria-pressed={display.windowMs === BROAD_BAND_MS}
            onPress={() => setDisplay({ windowMs: BROAD_BAND_MS })}
          >
            Broad band
          </Button>
          <Button
            aria-pressed={display.windowMs === NARROW_BAND_MS}
            onPress={() => setDisplay({ windowMs: NARROW_BAND_MS })}
          >
            Narrow band
          </Button>
        </div>
        {amount('maxHz', 'Up to (Hz)', 500, 96000)}
        {amount('rangeDb', 'Dynamic range (dB)', 10, 120)}
        <Field label="Contrast">
          <input
            type="range"
            min={0.5}
            max={3}
            step={0.1}
            value={display.contrast}
            onChange={(event) => setDisplay({ contrast: event.target.valueAsNumber })}
          />
        </Field>
        <details>
          <summary>Advanced</summary>
          {amount('windowMs', 'Window (ms)', 1, 100)}
          {amount('preEmphasis', 'Pre-emphasis (dB/oct)', 0, 12)}
        </details>
      </Section>
      <Section title="Tracks">
        {flag('pitch', 'Show pitch')}
        {amount('pitchFloorHz', 'Pitch floor (Hz)', floor.min, Math.min(floor.max, display.pitchCeilingHz - 10))}
        {amount('pitchCeilingHz', 'Pitch ceiling (Hz)', Math.max(ceiling.min, display.pitchFloorHz + 10), ceiling.max)}
        {flag('formants', 'Show formants')}
        {amount('formantCeilingHz', 'Formant ceiling (Hz)', formantCeilingHz.min, formantCeilingHz.max)}
        {amount('formantCount', 'Number of formants', formantCount.min, formantCount.max)}
        {flag('intensity', 'Show intensity')}
        {amount('intensityFloorDb', 'Intensity floor (dB)', 0, display.intensityCeilingDb - 1)}
        {amount('intensityCeilingDb', 'Intensity ceiling (dB)', display.intensityFloorDb + 1, 150)}
        {flag('pulses', 'Show glottal pulses')}
        {flag('curve', 'Show change curve')}
      </Section>
      <Section title="Playback">
        {amount('speed', 'Speed', 0.2, 1)}
        {amount('aroundMs', 'Around a boundary (ms)', 10, 2000)}
      </Section>
      <Section title="Window">
        {flag('overview', 'Show overview')}
        {flag('waveform', 'Show waveform')}
        <Field label="Theme">
          <Select<Display['theme']>
            value={display.theme}
            options={[
              ['system', 'System'],
              ['light', 'Light'],
              ['dark', 'Dark'],
            ]}
            onChange={(theme) => setDisplay({ theme })}
          />
        </Field>
        <DialectField />
        <Button onPress={() => setDisplay(DEFAULT_DISPLAY)}>Back to the standard settings</Button>
      </Section>
    </div>
  );
}
