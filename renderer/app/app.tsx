import type { ReactElement } from 'react';
import { Splitter } from '../controls/splitter.tsx';
import { type Tab, Tabbed } from '../controls/tabs.tsx';
import { Editor } from '../editor/editor.tsx';
import { useEditor } from '../editor/store.ts';
import { ChecksPane } from '../panes/checks/checks-pane.tsx';
import { EvaluateScreen } from '../panes/evaluate/evaluate-screen.tsx';
import { LabellersPane } from '../panes/labellers/labellers-pane.tsx';
import { MasksPane } from '../panes/masks/masks-pane.tsx';
import { PlotsScreen } from '../panes/plots/plots-screen.tsx';
import { StartScreen } from '../panes/projects/start-screen.tsx';
import { RecordingsPane } from '../panes/recordings/recordings-pane.tsx';
import { ReviewBar } from '../panes/review/review-bar.tsx';
import { SearchPane } from '../panes/search/search-pane.tsx';
import { SpeakersScreen } from '../panes/speakers/speakers-screen.tsx';
import { TokensScreen } from '../panes/tokens/tokens-screen.tsx';
import { TranscribePane } from '../panes/transcribe/transcribe-pane.tsx';
import { hintOf } from '../state/commands/registry.ts';
import { DEFAULT_DISPLAY, setDisplay, useDisplay } from '../state/display.ts';
import { PANE_WIDTHS, paneWidths, type Side, useRoom, widestPane } from '../state/panes.ts';
import { useProject } from '../state/project.ts';
import { type LeftTab, useShell } from '../state/shell.ts';
import { Banners } from './banners.tsx';
import { Dialogs } from './dialogs.tsx';
import { Inspector } from './inspector.tsx';
import { NoticeStack } from './notice-stack.tsx';
import { StatusBar } from './status-bar.tsx';
import { TopBar } from './top-bar.tsx';

function RecordingName(): ReactElement {
  return <span className="recording-name">{useEditor((state) => state.recording?.name)}</span>;
}

const LEFT_TABS: Tab<LeftTab>[] = [
  { name: 'recordings', title: 'Recordings', content: <RecordingsPane /> },
  { name: 'transcribe', title: 'Transcribe', content: <TranscribePane /> },
  { name: 'search', title: 'Search', content: <SearchPane /> },
  { name: 'checks', title: 'Checks', content: <ChecksPane /> },
  { name: 'labellers', title: 'Labellers', content: <LabellersPane /> },
];

/** There is no room for a sixth tab, so this one is there only while it is in use, in place of the last. */
const MASKS_TAB: Tab<LeftTab> = { name: 'masks', title: 'Masks', content: <MasksPane /> };

function PaneEdge({ side, width }: { side: Side; width: number }): ReactElement {
  const key = side === 'left' ? 'leftWidth' : 'inspectorWidth';
  return (
    <Splitter
      label={side === 'left' ? 'Width of the left pane' : 'Width of the inspector'}
      grows={side === 'left' ? 'right' : 'left'}
      value={width}
      least={PANE_WIDTHS.least}
      most={widestPane(side)}
      onChange={(value) => setDisplay({ [key]: value })}
      onReset={() => setDisplay({ [key]: DEFAULT_DISPLAY[key] })}
    />
  );
}

function Workbench(): ReactElement {
  const left = useShell((state) => state.left);
  const centre = useShell((state) => state.centre);
  const widths = paneWidths(useDisplay(), useRoom());
  return (
    <>
      <TopBar />
      <Banners />
      <div className="workbench">
        {widths.left > 0 && (
          <>
            <nav id="left-pane" aria-label="Corpus" style={{ width: widths.left }} data-pane>
              <Tabbed
                label="Corpus"
                value={left}
                onChange={(name) => useShell.setState({ left: name })}
                tabs={(left === 'masks' ? LEFT_TABS.with(-1, MASKS_TAB) : LEFT_TABS).map((tab) => ({
                  ...tab,
                  hint: hintOf(tab.name),
                }))}
              />
            </nav>
            <PaneEdge side="left" width={widths.left} />
          </>
        )}
        <main id="centre-pane" data-pane>
          <Tabbed
            label="View"
            value={centre}
            onChange={(name) => useShell.setState({ centre: name })}
            aside={centre === 'editor' && <RecordingName />}
            tabs={[
              { name: 'editor', title: 'Editor', hint: hintOf('editor'), content: <Editor banner={<ReviewBar />} /> },
              { name: 'tokens', title: 'Tokens', hint: hintOf('tokens'), content: <TokensScreen /> },
              { name: 'speakers', title: 'Speakers', hint: hintOf('speakers'), content: <SpeakersScreen /> },
              { name: 'plots', title: 'Plots', hint: hintOf('plots'), content: <PlotsScreen /> },
              { name: 'evaluate', title: 'Evaluate', hint: hintOf('evaluate'), content: <EvaluateScreen /> },
            ]}
          />
        </main>
        {widths.inspector > 0 && centre === 'editor' && (
          <>
            <PaneEdge side="inspector" width={widths.inspector} />
            <Inspector width={widths.inspector} />
          </>
        )}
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
