// A person's corrections of the selected speaker's pitch and formants, which the editor's tracks follow as the table does.
import { indexAt } from '../../core/annotation/find.ts';
import { choiceAmong, choiceTier, type FormantChoice } from '../../core/annotation/formant-choices.ts';
import { editPitch, ownMarks, type PitchEdit } from '../../core/annotation/own-measures.ts';
import { type Grid, type Span, spanOf, tierNamed } from '../../core/annotation/tier.ts';
import { useDisplay } from '../state/display.ts';
import { notify } from '../state/notices.ts';
import { edit } from './edit.ts';
import { selectedPair } from './speaker.ts';
import { useEditor } from './store.ts';

export interface OwnMeasures {
  pitchEdits: { time: number; text: PitchEdit }[];
  choices: (Span & { choice: FormantChoice })[];
}

let latest: { grid: Grid; stem: string; own: OwnMeasures } | undefined;

export function ownMeasures(): OwnMeasures {
  const [{ grid }, { stem, phoneTier }] = [useEditor.getState(), selectedPair()];
  if (latest?.grid === grid && latest.stem === stem) return latest.own;
  const [phones, points] = [tierNamed(grid, phoneTier), choiceTier(grid, phoneTier)?.marks ?? []];
  const choices = points.flatMap((point) => {
    const index = phones ? indexAt(phones.marks, point.time) : -1;
    const vowel = phones && index >= 0 ? { ...spanOf(grid, phones, index), text: phones.marks[index].text } : undefined;
    const choice = vowel && choiceAmong([point], vowel);
    return vowel && choice ? [{ start: vowel.start, end: vowel.end, choice }] : [];
  });
  const pitchEdits = ownMarks(grid, 'pitch', stem).map(({ time, text }) => ({ time, text: text as PitchEdit }));
  latest = { grid, stem, own: { pitchEdits, choices } };
  return latest.own;
}

const STEPS: Record<PitchEdit, string> = {
  halved: 'Halve the pitch',
  doubled: 'Double the pitch',
  unvoiced: 'Unvoice the pitch',
  'as tracked': 'Restore the pitch',
};

export function correctPitch(wanted: PitchEdit): void {
  const { grid, selection } = useEditor.getState();
  if (selection.end > selection.start) {
    useDisplay.setState({ pitch: true });
    edit(STEPS[wanted], editPitch(grid, selectedPair().stem, selection, wanted));
  } else notify('Select the stretch of pitch first.');
}
