import type { ReactElement } from 'react';
import { Tabbed } from '../controls/tabs.tsx';
import { useShell } from '../shell/store.ts';
import { DetailsPanel } from './details-panel.tsx';
import { DisplayPanel } from './display-panel.tsx';
import { IpaPanel } from './ipa-panel.tsx';
import { ModelPanel } from './model-panel.tsx';
import { TextPanel } from './text-panel.tsx';

export function Inspector(): ReactElement {
  const tab = useShell((state) => state.inspector);
  return (
    <aside id="inspector-pane" aria-label="Inspector" data-pane>
      <Tabbed
        label="Inspector"
        value={tab}
        onChange={(inspector) => useShell.setState({ inspector })}
        tabs={[
          { name: 'details', title: 'Details', content: <DetailsPanel /> },
          { name: 'text', title: 'Text', command: 'transcript', content: <TextPanel /> },
          { name: 'display', title: 'Display', content: <DisplayPanel /> },
          { name: 'ipa', title: 'IPA', command: 'ipa', content: <IpaPanel /> },
          { name: 'model', title: 'Model', content: <ModelPanel /> },
        ]}
      />
    </aside>
  );
}
