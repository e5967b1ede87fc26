import type { ReactElement } from 'react';
import { Tabbed } from '../controls/tabs.tsx';
import { TextPanel } from '../panes/align/text-panel.tsx';
import { DisplayPanel } from '../panes/display/display-panel.tsx';
import { IpaPanel } from '../panes/ipa/ipa-panel.tsx';
import { ModelPanel } from '../panes/model/model-panel.tsx';
import { DetailsPanel } from '../panes/recordings/details-panel.tsx';
import { hintOf } from '../state/commands/registry.ts';
import { useShell } from '../state/shell.ts';

export function Inspector({ width }: { width: number }): ReactElement {
  const tab = useShell((state) => state.inspector);
  return (
    <aside id="inspector-pane" aria-label="Inspector" style={{ width }} data-pane>
      <Tabbed
        label="Inspector"
        value={tab}
        onChange={(inspector) => useShell.setState({ inspector })}
        tabs={[
          { name: 'details', title: 'Details', content: <DetailsPanel /> },
          { name: 'text', title: 'Text', hint: hintOf('transcript'), content: <TextPanel /> },
          { name: 'display', title: 'Display', content: <DisplayPanel /> },
          { name: 'ipa', title: 'IPA', hint: hintOf('ipa'), content: <IpaPanel /> },
          { name: 'model', title: 'Model', content: <ModelPanel /> },
        ]}
      />
    </aside>
  );
}
