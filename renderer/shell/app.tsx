import type { ReactElement } from 'react';
import { Tabbed } from '../controls/tabs.tsx';
import { RecordingsPane } from '../corpus/recordings-pane.tsx';
import { Editor } from '../editor/editor.tsx';
import { useEditor } from '../editor/store.ts';
import { EvaluateScreen } from '../evaluate/evaluate-screen.tsx';
import { Inspector } from '../inspector/inspector.tsx';
import { LabellersPane } from '../labellers/labellers-pane.tsx';
import { PlotsScreen } from '../plots/plots-screen.tsx';
import { useProject } from '../project/store.ts';
import { ChecksPane } from '../search/checks-pane.tsx';
import { SearchPane } from '../search/search-pane.tsx';
import { StartScreen } from '../start/start-screen.tsx';
import { Banners } from './banners.tsx';
import { Dialogs } from './dialogs.tsx';
import { useDisplay } from './display.ts';
import { NoticeStack } from './notice-stack.tsx';
import { StatusBar } from './status-bar.tsx';
import { useShell } from './store.ts';
import { TopBar } from './top-bar.tsx';

function RecordingName(): ReactElement {
  return <span className="recording-name">{useEditor((state) => state.recording?.name)}</span>;
}

function Workbench(): ReactElement {
  const left = useShell((state) => state.left);
  const centre = useShell((state) => state.centre);
  const showInspector = useDisplay((state) => state.showInspector);
  return (
    <>
      <TopBar />
      <Banners />
      <div className="workbench">
        <nav id="left-pane" className={left === 'recordings' ? '' : 'wide'} aria-label="Corpus" data-pane>
          <Tabbed
            label="Corpus"
            value={left}
            onChange={(name) => useShell.setState({ left: name })}
            tabs={[
              { name: 'recordings', title: 'Recordings', command: 'recordings', content: <RecordingsPane /> },
              { name: 'search', title: 'Search', command: 'search', content: <SearchPane /> },
              { name: 'checks', title: 'Checks', command: 'checks', content: <ChecksPane /> },
              { name: 'labellers', title: 'Labellers', command: 'labellers', content: <LabellersPane /> },
            ]}
          />
        </nav>
        <main id="centre-pane" data-pane>
          <Tabbed
            label="View"
            value={centre}
            onChange={(name) => useShell.setState({ centre: name })}
            aside={centre === 'editor' && <RecordingName />}
            tabs={[
              { name: 'editor', title: 'Editor', command: 'editor', content: <Editor /> },
              { name: 'plots', title: 'Plots', command: 'plots', content: <PlotsScreen /> },
              { name: 'evaluate', title: 'Evaluate', command: 'evaluate', content: <EvaluateScreen /> },
            ]}
          />
        </main>
        {showInspector && centre === 'editor' && <Inspector />}
      </div>
      <StatusBar />
    </>
  );
}

export function App(): ReactElement {
  const path = useProject((state) => state.path);
  return (
    <>
      {path === '' ? <StartScreen /> : <Workbench key={path} />}
      <Dialogs />
      <NoticeStack />
    </>
  );
}
