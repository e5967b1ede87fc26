import type { ReactElement } from 'react';
import { Checkbox } from '../../controls/fields.tsx';
import { useOwnSettings } from './store.ts';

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
