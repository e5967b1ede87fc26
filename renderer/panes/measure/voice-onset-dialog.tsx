import { type KeyboardEvent, type PointerEvent, type ReactElement, use, useState } from 'react';
import { withinReach } from '../../../core/annotation/own-measures.ts';
import type { VoiceOnset } from '../../../core/measuring/voice-onset.ts';
import { Button } from '../../controls/buttons.tsx';
import { Host } from '../../controls/host.ts';
import { Fault } from '../../controls/layout.tsx';
import { Modal } from '../../controls/modal.tsx';
import { play } from '../../editor/sound/player.ts';
import { useEditor } from '../../editor/store.ts';
import { lengthOf } from '../../editor/view.ts';
import { closeDialog } from '../../state/shell.ts';
import { useAnswer } from '../../state/use-answer.ts';
import {
  fetchStop,
  type LabelledStop,
  listedStops,
  type StopPicture,
  showStop,
  storedOnset,
  storeOnset,
} from './voice-onset.ts';

const [WIDTH, WAVE, SPECTRUM, TOP] = [900, 170, 180, 20];
const HEIGHT = TOP + WAVE + SPECTRUM;
const LINES = { burst: 'Burst', voicing: 'Voice onset' } as const;
type Line = keyof typeof LINES;

function waveOf(samples: Float32Array): string {
  const peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 1e-9);
  const points = Array.from(
    samples,
    (sample, n) =>
      `${((WIDTH * (n + 0.5)) / samples.length).toFixed(1)} ${(TOP + (WAVE / 2) * (1 - sample / peak)).toFixed(1)}`,
  );
  return `M${points.join('L')}`;
}

interface PictureProps {
  picture: StopPicture;
  stop: LabelledStop;
  times: VoiceOnset;
  onMove(times: VoiceOnset): void;
  onDrop(): void;
}

function Picture({ picture: { view, spectrogram, samples }, stop, times, onMove, onDrop }: PictureProps): ReactElement {
  const [wave] = useState(() => waveOf(samples));
  const [held, setHeld] = useState<Line>();
  const x = (time: number): number => (WIDTH * (time - view.start)) / lengthOf(view);
  const timeAt = ({ clientX, currentTarget }: PointerEvent): number => {
    const { left, width } = currentTarget.getBoundingClientRect();
    return view.start + lengthOf(view) * Math.min(1, Math.max(0, (clientX - left) / width));
  };
  const take = (event: PointerEvent): void => {
    const time = timeAt(event);
    const line = Math.abs(time - times.burst) <= Math.abs(time - times.voicing) ? 'burst' : 'voicing';
    event.currentTarget.setPointerCapture(event.pointerId);
    setHeld(line);
    onMove({ ...times, [line]: time });
  };
  const drop = (): void => {
    if (held) onDrop();
    setHeld(undefined);
  };
  return (
    <svg
      className="voice-onset"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label="The stop, with its burst and its onset of voicing"
      onPointerDown={take}
      onPointerMove={(event) => held && onMove({ ...times, [held]: timeAt(event) })}
      onPointerUp={drop}
    >
      <rect className="phone" x={x(stop.start)} y={TOP} width={x(stop.end) - x(stop.start)} height={WAVE} />
      <path className="wave" d={wave} />
      <image href={spectrogram} y={TOP + WAVE} width={WIDTH} height={SPECTRUM} preserveAspectRatio="none" />
      {(Object.keys(LINES) as Line[]).map((line) => {
        const isFirst = times[line] === Math.min(times.burst, times.voicing);
        return (
          <g key={line} className={line} transform={`translate(${x(times[line])})`}>
            <path d={`M0 4V${HEIGHT}`} strokeDasharray={times.confidence === undefined ? undefined : '5 3'} />
            <text x={isFirst ? -5 : 5} y={14} textAnchor={isFirst ? 'end' : 'start'}>
              {LINES[line]}
            </text>
          </g>
        );
      })}
    </svg>
  );
}

function StopDialog({ stop, stops }: { stop: LabelledStop; stops: LabelledStop[] }): ReactElement {
  const { attempt } = use(Host);
  const { value: picture, error } = useAnswer([stop.start, stop.end], () => fetchStop(stop));
  const [moved, setMoved] = useState<VoiceOnset>();
  const stored = storedOnset(stop);
  const times =
    moved ??
    stored ??
    (picture && (picture.found ?? { burst: stop.closure?.end ?? stop.start, voicing: stop.end, confidence: 0 }));
  const at = stops.indexOf(stop);
  const go = (step: number): unknown => (stops[at + step] ? showStop(stops[at + step]) : step > 0 && closeDialog());
  const store = (wanted: VoiceOnset | undefined): void => {
    storeOnset(stop, wanted && withinReach(stop, wanted));
    setMoved(undefined);
  };
  const accept = (): void => {
    if (!times) return;
    store(times);
    go(1);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const line = event.shiftKey ? 'burst' : 'voicing';
    const nudge = (ms: number) => (): unknown => times && store({ ...times, [line]: times[line] + ms / 1000 });
    const keys: Record<string, () => unknown> = {
      ArrowLeft: nudge(-1),
      ArrowRight: nudge(1),
      ArrowUp: () => go(-1),
      ArrowDown: () => go(1),
      ' ': () => picture && play(picture.view),
    };
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    attempt(keys[event.key]);
  };
  const sureness =
    times?.confidence === undefined ? 'as you set it' : `confidence ${Math.round(100 * times.confidence)}`;
  return (
    <Modal
      wide
      title={`The voice onset time of “${stop.label}”, ${at + 1} of ${stops.length}`}
      onClose={closeDialog}
      onKeyDown={onKeyDown}
      actions={
        <>
          {stored && <Button onPress={() => store(undefined)}>Take yours back</Button>}
          <Button title="↓" onPress={() => go(1)}>
            Skip
          </Button>
          <Button data-first look="primary" title="Enter" onPress={accept}>
            Right, next
          </Button>
        </>
      }
    >
      <Fault error={error} />
      <p className="voice-onset-time" aria-live="polite">
        {times && (
          <>
            <b>
              {Math.round(1000 * (times.voicing - times.burst))
                .toString()
                .replace('-', '−')}{' '}
              ms
            </b>
            , {sureness}
          </>
        )}
      </p>
      {picture && times ? (
        <Picture
          picture={picture}
          stop={stop}
          times={times}
          onMove={(wanted) => setMoved(withinReach(stop, wanted))}
          onDrop={() => store(times)}
        />
      ) : (
        <svg className="voice-onset" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} aria-hidden="true" />
      )}
      <p className="muted">
        Drag either line. ← and → move the voice onset by 1 ms, and with Shift the burst. Space plays, and ↑ and ↓ go
        from stop to stop.
      </p>
    </Modal>
  );
}

export function VoiceOnsetDialog({ index }: { index: number }): ReactElement | null {
  useEditor((state) => state.grid);
  const stops = listedStops();
  const stop = stops.find((each) => each.index === index);
  return stop ? <StopDialog key={index} stop={stop} stops={stops} /> : null;
}
