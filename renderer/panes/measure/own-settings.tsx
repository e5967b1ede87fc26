import type { ReactElement } from 'react';
import { create } from 'zustand';
import { Checkbox } from '../../controls/fields.tsx';

/** One switch for the table and the chart, so that they show the same values. */
export const useOwnSettings = create(() => ({ auto: false }));

export function OwnSettingsBox(): ReactElement {
  return (
    <Checkbox
      label="Find each speaker’s settings and each vowel’s best analysis"
      hint="Slower, with far fewer errors. Otherwise the settings are those of Speakers, or else the editor’s."
      checked={useOwnSettings((state) => state.auto)}
      onChange={(auto) => useOwnSettings.setState({ auto })}
    />
  );
}
