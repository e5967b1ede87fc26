import { Maximize2, Play, Redo2, Repeat, Rows2, ScanSearch, Snail, Square, Undo2, ZoomIn, ZoomOut } from 'lucide-react';
import type { ReactElement } from 'react';
import { Select } from '../controls/fields.tsx';
import { CommandButton } from '../state/commands/command-button.tsx';
import { hintOf } from '../state/commands/registry.ts';
import { focusEditor } from '../state/shell.ts';
import { RowsMenu } from './rows-menu.tsx';
import { commitThreshold, LEAST_THRESHOLD, MOST_THRESHOLD, previewThreshold } from './sensitivity.ts';
import { usePlayhead } from './sound/player.ts';
import { channelOwner, chooseChannel } from './speaker.ts';
import { heardRecording, selectedTier, useEditor } from './store.ts';

function Sensitivity(): ReactElement | null {
  const threshold = useEditor((state) => state.analysis?.threshold);
  if (threshold === undefined) return null;
  return (
    <label
      className="sensitivity"
      title={`Sensitivity: proposals from confidence ${threshold.toFixed(2)} up. ${hintOf('more')}; ${hintOf('fewer')}`}
    >
      <span className="dispensable">Sensitivity</span>
      <input
        type="range"
        aria-label="Sensitivity"
        min={Math.round(100 * (1 - MOST_THRESHOLD))}
        max={Math.round(100 * (1 - LEAST_THRESHOLD))}
        value={Math.round(100 * (1 - threshold))}
        onChange={(event) => previewThreshold(1 - event.target.valueAsNumber / 100)}
        onKeyUp={commitThreshold}
        onBlur={commitThreshold}
        onPointerUp={() => {
          commitThreshold();
          focusEditor();
        }}
      />
    </label>
  );
}

function Channel(): ReactElement | null {
  const count = useEditor((state) => state.recording?.channels ?? 1);
  const channel = useEditor((state) => heardRecording(state)?.channel);
  const owner = useEditor((state) => count > 1 && channelOwner(state.grid, selectedTier(state)));
  if (count < 2) return null;
  const channels = Array.from({ length: count }, (_, i) => [String(i), `Channel ${i + 1}`] as const);
  const choose = (value: string): void => {
    chooseChannel(value === '' ? null : Number(value));
    focusEditor();
  };
  return (
    <div>
      <Select
        aria-label="Channel"
        title={`The channel that is shown, played and analysed${owner ? ` for ${owner}` : ''}`}
        value={String(channel ?? '')}
        options={[['', 'Mix'], ...channels]}
        onChange={choose}
      />
      <CommandButton id="stacked" icon={Rows2} look="quiet" />
    </div>
  );
}

export function Toolbar(): ReactElement {
  const isPlaying = usePlayhead((time) => time !== null);
  return (
    <div className="toolbar editing">
      <div>
        <CommandButton id="play" icon={isPlaying ? Square : Play} look="quiet" />
        <CommandButton id="loop" icon={Repeat} look="quiet" />
        <CommandButton id="slow" icon={Snail} look="quiet" />
      </div>
      <div>
        <CommandButton id="zoom-in" icon={ZoomIn} look="quiet" />
        <CommandButton id="zoom-out" icon={ZoomOut} look="quiet" />
        <CommandButton id="zoom-selection" icon={ScanSearch} look="quiet" />
        <CommandButton id="show-all" icon={Maximize2} look="quiet" />
      </div>
      <div className="dispensable">
        <CommandButton id="undo" icon={Undo2} look="quiet" />
        <CommandButton id="redo" icon={Redo2} look="quiet" />
      </div>
      <div>
        <CommandButton id="pitch" look="quiet">
          Pitch
        </CommandButton>
        <CommandButton id="formants" look="quiet">
          Formants
        </CommandButton>
        <CommandButton id="intensity" look="quiet">
          Intensity
        </CommandButton>
        <RowsMenu />
      </div>
      <Channel />
      <Sensitivity />
    </div>
  );
}
