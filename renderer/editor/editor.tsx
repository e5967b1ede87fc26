import { type ReactElement, type ReactNode, useEffect, useRef } from 'react';
import { Empty } from '../controls/layout.tsx';
import { CommandButton } from '../state/commands/command-button.tsx';
import { RightClick } from '../state/commands/context-menu.tsx';
import { useDisplay } from '../state/display.ts';
import { useProject } from '../state/project.ts';
import { focusEditor } from '../state/shell.ts';
import { FileBanner } from './file-banner.tsx';
import { Gutter } from './gutter.tsx';
import { LabelField } from './label-field.tsx';
import { Overview } from './overview.tsx';
import { selectForMenu, startPointer } from './pointer.ts';
import { useSlice } from './slice.ts';
import { SlicePanel } from './slice-panel.tsx';
import { stop } from './sound/player.ts';
import { startStage } from './stage.ts';
import { useEditor } from './store.ts';
import { Toolbar } from './toolbar.tsx';
import { useNextStep } from './use-next-step.ts';

function Stage(): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const spectrum = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    if (!spectrum.current || !canvas.current || !frame.current) return;
    const stops = [
      startStage({ frame: frame.current, canvas: canvas.current, spectrum: spectrum.current }),
      startPointer(canvas.current),
      useEditor.subscribe((now, before) => now.recording?.id !== before.recording?.id && stop()),
    ];
    if (document.activeElement === document.body) focusEditor();
    return () => {
      for (const end of [...stops, stop]) end();
    };
  }, []);
  return (
    <RightClick onOpen={(event) => selectForMenu(event.nativeEvent)}>
      <div ref={frame} className="stage">
        <div className="layers">
          <canvas ref={spectrum} className="spectrum" />
          <canvas ref={canvas} className="drawing" role="img" aria-label="Waveform, spectrogram and tiers" />
        </div>
        <Gutter />
        <LabelField />
      </div>
    </RightClick>
  );
}

function NextStep(): ReactElement | null {
  const hasTiers = useEditor((state) => state.grid.tiers.length > 0);
  const hasTranscript = useEditor((state) => state.recording?.transcript !== '');
  const next = useNextStep();
  if (hasTiers) return null;
  const lookOf = (id: string): 'primary' | undefined => (id === next ? 'primary' : undefined);
  return (
    <div className="next-step">
      This recording has no tiers yet.
      <CommandButton id="propose-again" look={lookOf('propose')} showKey>
        Propose here
      </CommandButton>
      <CommandButton id="transcript" look={lookOf('transcript')} showKey>
        {hasTranscript ? 'Align its transcript' : 'Type a transcript'}
      </CommandButton>
      <CommandButton id="transcribe" look={lookOf('transcribe')} showKey>
        Transcribe
      </CommandButton>
      <CommandButton id="add-tier">Add an empty tier</CommandButton>
    </div>
  );
}

/** `banner` goes above the signal. */
export function Editor({ banner }: { banner: ReactNode }): ReactElement {
  const isOpen = useEditor((state) => state.recording !== null);
  const isEmpty = useProject((state) => state.recordings.size === 0);
  const isBusy = useProject((state) => state.jobs.some((job) => job.state === 'running'));
  const hasOverview = useDisplay((state) => state.overview);
  const hasSlice = useSlice((state) => state.isShown);
  if (!isOpen) {
    const advice = isEmpty
      ? 'This project has no recordings. Put some in its folder, then choose File, Look for new files. Any that you removed are under Corpus, Removed recordings.'
      : 'Choose a recording on the left.';
    return <Empty>{isEmpty && isBusy ? 'Reading the folder…' : advice}</Empty>;
  }
  return (
    <>
      <Toolbar />
      <FileBanner />
      {banner}
      {hasOverview && <Overview />}
      <Stage />
      {hasSlice && <SlicePanel />}
      <NextStep />
    </>
  );
}
