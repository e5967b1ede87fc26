import type { ReactElement } from 'react';
import { Checkbox } from '../../controls/fields.tsx';
import { useOwnSettings } from './store.ts';

export function OwnSettingsBox(): ReactElement {
  return (
    <Checkbox
      label="Find each speaker’s settings and each vowel’s best analysis"
      hint="This is slower, and makes far fewer errors. Without it, Juncture uses the settings in the table of speakers, or else those of the editor."
      checked={useOwnSettings((state) => state.auto)}
      onChange={(auto) => useOwnSettings.setState({ auto })}
    />
  );
}
