import { speakerChanges, wordsAndPhones } from '../../../core/annotation/alignment-changes.ts';
import type { Change } from '../../../core/annotation/change.ts';
import { isAnothersSpeech } from '../../../core/annotation/doubts.ts';
import { indexAt } from '../../../core/annotation/find.ts';
import { othersTalking } from '../../../core/annotation/said.ts';
import { ownTiers, pairFor } from '../../../core/annotation/speaker-edits.ts';
import { channelOf } from '../../../core/annotation/speakers.ts';
import { type Grid, type Mark, middleOf, type Span, spanOf, tierNamed } from '../../../core/annotation/tier.ts';
import { clearSpan, type TierUtterance } from '../../../core/annotation/utterance-edits.ts';
import { hasText } from '../../../core/annotation/utterances.ts';
import { count } from '../../../core/count.ts';
import { isUnreachable, json, projectRoutes } from '../../api/client.ts';
import type { AlignedUtterance, Recording } from '../../api/types.ts';
import { edit } from '../../editor/edit.ts';
import { speakerRowOf } from '../../editor/speaker.ts';
import { useEditor } from '../../editor/store.ts';
import { runJob } from '../../state/jobs.ts';
import { attempt, notify, report } from '../../state/notices.ts';
import { post } from '../../state/outbox.ts';
import { inProject, useProject } from '../../state/project.ts';
import { STEPS } from './steps.ts';
import { useTranscribing } from './store.ts';

/** With this many marks to either side, the aligner sees every word that reaches into an utterance. */
const CONTEXT_MARKS = 30;
const WARM_UP_SECONDS = 3;

function marksAround(marks: readonly Mark[], { start, end }: Span): Mark[] {
  return marks.slice(Math.max(0, indexAt(marks, start) - CONTEXT_MARKS), indexAt(marks, end) + CONTEXT_MARKS);
}

/** Takes what it needs of the editor now, and gives the request, to be sent later. */
function requestFor(recording: Recording, { tier, start, end, text }: TierUtterance): () => Promise<AlignedUtterance> {
  const { grid } = useEditor.getState();
  const { settings } = useProject.getState();
  const pair = pairFor(grid, tier, settings);
  const tiers = wordsAndPhones(grid, pair);
  const [words, phones] = [tiers.words, tiers.phones].map((marks) => marksAround(marks, { start, end }));
  const request = {
    ...inProject(),
    json: {
      recording: recording.id,
      speaker: pair.stem,
      channel: channelOf(ownTiers(grid), tier, recording) ?? null,
      language: speakerRowOf(tier).language || settings.language,
      utterance: { start, end, text },
      tiers: { ...tiers, words, phones },
    },
  };
  return () => json(projectRoutes.speech.utterance.$post(request));
}

/** Has the model and the lexicon loaded by the time that the first utterance is typed. */
export function warmUp(utterance: TierUtterance): void {
  const { recording } = useEditor.getState();
  // No dictionary has the second word, so the rules that guess pronunciations are loaded too.
  const trial = { ...utterance, end: Math.min(utterance.end, utterance.start + WARM_UP_SECONDS), text: 'a zumbalo' };
  if (recording) requestFor(recording, trial)().catch(() => undefined);
}

/** Takes away the words and phones of an utterance. */
export function clearAlignment(grid: Grid, utterance: TierUtterance): Change[] {
  const { wordTier, phoneTier } = pairFor(grid, utterance.tier, useProject.getState().settings);
  return [...new Set([wordTier, phoneTier])].flatMap((name) => {
    const tier = tierNamed(grid, name);
    return tier ? clearSpan(grid, tier, utterance) : [];
  });
}

function apply(utterance: TierUtterance, aligned: AlignedUtterance): void {
  const { grid } = useEditor.getState();
  const tier = grid.tiers.find(({ id }) => id === utterance.tier.id);
  const index = tier ? indexAt(tier.marks, utterance.start) : -1;
  if (tier?.marks[index].text !== utterance.text || spanOf(grid, tier, index).end !== utterance.end) return;
  const { settings } = useProject.getState();
  const targets = pairFor(grid, tier, settings);
  const others = aligned.doubts.length > 0 ? othersTalking(grid, targets.stem, settings) : [];
  const doubts = aligned.doubts.filter((doubt) => !isAnothersSpeech(doubt, others));
  const { changes, lapsed } = speakerChanges(grid, { aligned: { ...aligned, doubts }, targets });
  edit(STEPS.align, changes, { evenIfPaused: true });
  const unchecked = new Set(lapsed.map(({ time }) => time)).size;
  if (unchecked > 0)
    notify(`The new text has taken back the check of ${count(unchecked, 'boundary', 'boundaries')}.`, {
      tone: 'warning',
    });
  for (const warning of aligned.warnings) notify(warning, { tone: 'warning' });
}

/** Brings one utterance's words and phones in line with its text. It goes through the outbox, so an export waits for it, and it waits out a lost connection. */
export function alignUtterance(utterance: TierUtterance): void {
  const { recording, grid } = useEditor.getState();
  if (!recording) return;
  if (!hasText(utterance.text)) {
    edit(STEPS.clear, clearAlignment(grid, utterance), { evenIfPaused: true });
    return;
  }
  const request = requestFor(recording, utterance);
  const { start, end, text } = utterance;
  const { stem } = pairFor(grid, utterance.tier, useProject.getState().settings);
  const selection = { start, end, text, speaker: stem || undefined };
  const arrive = (aligned: AlignedUtterance): void => {
    if (useEditor.getState().recording?.id === recording.id) apply(utterance, aligned);
    else attempt(() => runJob('align', { recordings: [recording.id], selection }));
  };
  const place = { tier: utterance.tier.id, time: middleOf(utterance) };
  const send = async (): Promise<void> => {
    try {
      arrive(await request());
    } catch (error) {
      if (isUnreachable(error)) throw error;
      report(error);
    }
    useTranscribing.setState(({ aligning }) => ({ aligning: aligning.filter((each) => each !== place) }));
  };
  useTranscribing.setState(({ aligning }) => ({ aligning: [...aligning, place] }));
  post({ send });
}
