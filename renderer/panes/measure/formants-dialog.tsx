import { type KeyboardEvent, type ReactElement, use } from 'react';
import type { Interval } from '../../../core/annotation/annotation.ts';
import type { FormantChoice } from '../../../core/annotation/formant-choices.ts';
import { Button } from '../../controls/buttons.tsx';
import { Host } from '../../controls/host.ts';
import { Fault } from '../../controls/layout.tsx';
import { Modal } from '../../controls/modal.tsx';
import { play } from '../../editor/sound/player.ts';
import { selectedAcoustics } from '../../editor/speaker.ts';
import { lengthOf } from '../../editor/view.ts';
import { closeDialog, type VowelToChoose } from '../../state/shell.ts';
import { useAnswer } from '../../state/use-answer.ts';
import { type Analyses, type Analysis, fetchAnalyses, storeChoice, storedChoice } from './analyses.ts';

const [WIDTH, HEIGHT] = [360, 150];

const wholeHz = (hz: number): string => (Number.isNaN(hz) ? '–' : hz.toFixed(0));

function Picture({ found, analysis, vowel }: { found: Analyses; analysis: Analysis; vowel: Interval }): ReactElement {
  const { view, maxHz, spectrogram } = found;
  const x = (time: number): string => ((WIDTH * (time - view.start)) / lengthOf(view)).toFixed(1);
  const y = (hz: number): string => (HEIGHT * (1 - hz / maxHz)).toFixed(1);
  const dots = analysis.tracks.map(({ start, step, values }) =>
    Array.from(values, (hz, i) => (Number.isNaN(hz) ? '' : `M${x(start + i * step)} ${y(hz)}h0`)).join(''),
  );
  return (
    <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} aria-hidden="true">
      <image href={spectrogram} width={WIDTH} height={HEIGHT} preserveAspectRatio="none" />
      <path className="edges" d={[vowel.start, vowel.end].map((time) => `M${x(time)} 0V${HEIGHT}`).join('')} />
      <path className="halo" d={dots.join('')} />
      <path className="odd" d={dots.filter((_, n) => n !== 1).join('')} />
      <path className="even" d={dots[1]} />
    </svg>
  );
}

export function FormantsDialog({ vowel, measuredHz, progress, onDone }: VowelToChoose): ReactElement {
  const { attempt } = use(Host);
  const stored = storedChoice(vowel);
  const inUse = stored ?? measuredHz;
  const usedHz = typeof inUse === 'number' ? inUse : selectedAcoustics().formantCeilingHz;
  const { value: found, error } = useAnswer([vowel.start, usedHz], () => fetchAnalyses(vowel, usedHz));
  const finish = (outcome: Parameters<NonNullable<typeof onDone>>[0]): unknown => (onDone ?? closeDialog)(outcome);
  const store = (choice: FormantChoice | undefined, outcome: Parameters<typeof finish>[0]): unknown => {
    storeChoice(vowel, choice);
    return finish(outcome);
  };
  const choose = (analysis: Analysis): unknown => store(analysis.ceilingHz, analysis);
  const leaveOut = (): unknown => store('left out', 'left out');
  const onKeyDown = (event: KeyboardEvent): void => {
    const analysis = found?.analyses[Number(/^(?:Digit|Numpad)(\d)$/.exec(event.code)?.[1]) - 1];
    const keys: Record<string, () => unknown> = { Delete: leaveOut, Backspace: leaveOut, ' ': () => play(vowel) };
    const action = analysis ? (): unknown => choose(analysis) : keys[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    attempt(action);
  };
  return (
    <Modal
      wide
      title={`The formants of “${vowel.text}”${progress ? `, ${progress}` : ''}`}
      onClose={closeDialog}
      onKeyDown={onKeyDown}
      actions={
        <>
          <Button title="Space" onPress={() => play(vowel)}>
            Play
          </Button>
          {stored !== undefined && <Button onPress={() => store(undefined, 'skipped')}>Take the choice back</Button>}
          <Button title="Delete" aria-pressed={stored === 'left out'} onPress={leaveOut}>
            Leave it out
          </Button>
          {onDone && (
            <Button data-first title="Enter" onPress={() => finish('skipped')}>
              Skip
            </Button>
          )}
        </>
      }
    >
      <Fault error={error} />
      <div className="analyses">
        {found?.analyses.map((analysis, i) => (
          <Button key={analysis.ceilingHz} aria-pressed={analysis.ceilingHz === inUse} onPress={() => choose(analysis)}>
            <Picture found={found} analysis={analysis} vowel={vowel} />
            <span>
              <kbd>{i + 1}</kbd> Ceiling {analysis.ceilingHz}: F1 {wholeHz(analysis.f1)}, F2 {wholeHz(analysis.f2)}
            </span>
          </Button>
        ))}
      </div>
      <p className="muted">
        Choose the analysis whose dots follow the dark bands. F2 is blue, and all figures are in Hz.
        {inUse === undefined && ' None of these is chosen yet, so the vowel is measured like any other.'}
      </p>
    </Modal>
  );
}
