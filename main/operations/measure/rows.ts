import { CEPSTRUM_RATE } from '../../../core/acoustics/cepstral-peak.ts';
import { mixesSpacedMicrophones } from '../../../core/acoustics/spacing.ts';
import { ownPoints } from '../../../core/annotation/own-measures.ts';
import { speakerOfTier } from '../../../core/annotation/speaker-tiers.ts';
import { areOfTwoSpeakers, channelOf } from '../../../core/annotation/speakers.ts';
import type { Span } from '../../../core/annotation/tier.ts';
import { hasText } from '../../../core/annotation/utterances.ts';
import { resampleSource } from '../../../core/audio/resample.ts';
import { acousticsFor } from '../../../core/corpus/speaker-table.ts';
import { hitTest } from '../../../core/measuring/filter.ts';
import { isOverlapped, isSliver } from '../../../core/measuring/flags.ts';
import { measurer } from '../../../core/measuring/measure.ts';
import type { VowelValues } from '../../../core/measuring/normalising.ts';
import type { Row } from '../../../core/measuring/row.ts';
import { type MeasuredToken, type TierTokens, tiersOfTokens } from '../../../core/measuring/tokens.ts';
import { FLAGS, type Flag } from '../../../core/options.ts';
import { isPause } from '../../../core/phones/notation.ts';
import { joinSpans } from '../../../core/segmenters/activity.ts';
import { openAudio } from '../../files/audio.ts';
import { withSound } from '../../files/sound.ts';
import { labelsOf } from './labels.ts';
import { type MeasureInput, type OpenedRecording, openRecording, partsOf, tierNamesIn } from './recording.ts';

const PROGRESS_TOKENS = 500;

export interface Measured<Kept> {
  /** In the order of the tiers. */
  rows: Kept[];
  /** How many intervals were left out as not said, and for their flags. */
  unsaid: number;
  flagged: number;
  /** With the columns of context: each voice's vowels, whether they were asked for or not. */
  vowels: Map<string, VowelValues[]>;
  warnings: string[];
}

/** When other speakers talk: on this tier's channel, and on others. Their words tell that best, if they have any. */
function othersTalking(
  opened: OpenedRecording,
  { tier }: TierTokens,
  all: readonly TierTokens[],
): Record<'overlap' | 'crosstalk', Span[]> {
  const { tiers } = opened.annotation;
  const others = all.filter((other) => other.tier.role !== 'other' && areOfTwoSpeakers(tiers, tier, other.tier));
  const isAligned = (one: TierTokens): boolean =>
    others.some(
      (other) => other !== one && !areOfTwoSpeakers(tiers, one.tier, other.tier) && other.tier.role !== 'utterances',
    );
  const spansOn = (isShared: boolean): Span[] => {
    const own = channelOf(tiers, tier, opened);
    const heard = others.filter(
      (other) => (own === undefined || [own, undefined].includes(channelOf(tiers, other.tier, opened))) === isShared,
    );
    const spans = heard.flatMap((other) =>
      other.tokens.filter(({ label, ipa }) =>
        other.tier.role === 'utterances' ? !isAligned(other) || !hasText(label) : ipa !== '' && !isPause(label),
      ),
    );
    return joinSpans(
      spans.map(({ start, end }) => ({ start, end })).sort((a, b) => a.start - b.start),
      0,
    );
  };
  return { overlap: spansOn(true), crosstalk: spansOn(false) };
}

async function isSpaced(audioPath: string): Promise<boolean> {
  const reader = await openAudio(audioPath);
  try {
    return mixesSpacedMicrophones(reader);
  } finally {
    reader.close();
  }
}

/** Measures each tier on its speaker's channel and with their settings. Of each row, only what `keep` gives is held. */
export async function measureRows<Kept>(
  { recording, request, voices }: MeasureInput,
  keep: (row: Row) => Kept,
  isWanted: (token: MeasuredToken) => boolean = () => true,
  progress?: (fraction: number) => void,
): Promise<Measured<Kept>> {
  const opened = await openRecording(recording);
  const { annotation, name: file, duration, edges } = opened;
  const { query, table, points, trackStepMs, context, leaveOut = [] } = request;
  const isHit = query ? hitTest(query, opened, annotation, table) : (): boolean => true;
  const { byTier, tiers } = tiersOfTokens(annotation);
  const names = request.tiers && tierNamesIn(opened, request.tiers);
  const asked = byTier.filter(({ tier }) => names?.includes(tier.name) ?? true);
  const isAsked = (token: MeasuredToken): boolean => isWanted(token) && isHit(token);
  const tokens = asked
    .flatMap((each) => each.tokens)
    .filter((token) => isAsked(token) || (context && token.kind === 'vowel'));
  const others = new Map(asked.map((each) => [each.tier.name, othersTalking(opened, each, byTier)]));
  const labels = await labelsOf(opened, asked, { byTier, tiers }, request);
  const warnings = new Set(opened.warnings);
  const [rows, vowels] = [new Map<MeasuredToken, Kept>(), new Map<string, VowelValues[]>()];
  let [flagged, done] = [0, 0];

  for (const { speaker, person, voice, channel, tokens: own } of partsOf(opened, tokens, table)) {
    const { settings = acousticsFor(person, request.settings), vowels: usual } = voices?.get(voice) ?? {};
    const spaced = channel === undefined && opened.channels > 1 && (await isSpaced(recording.audioPath));
    if (spaced)
      warnings.add(
        `${recording.audioPath}: its channels come from microphones that stand apart, and mixing them moves formants. Choose one channel.`,
      );
    const stems = new Set(
      own.map(({ tier }) => (tiers.some(({ name }) => speakerOfTier(name) === tier) ? tier : speakerOfTier(tier))),
    );
    const pitchEdits = [...stems].map((stem) => ownPoints(tiers, 'pitch', stem)).find(({ length }) => length > 0);
    vowels.set(voice, vowels.get(voice) ?? []);
    await withSound({ ...recording, channel }, async ({ source, warnings: ofSound }) => {
      for (const warning of ofSound) warnings.add(warning);
      const forCepstrum = request.voice ? await resampleSource(source, CEPSTRUM_RATE) : undefined;
      const measure = measurer(source, own, {
        settings,
        vowels: usual,
        points,
        trackStepMs,
        pitchEdits,
        withShapes: context,
        forCepstrum,
      });
      for (const token of own.toSorted((a, b) => a.start - b.start)) {
        if (++done % PROGRESS_TOKENS === 0) progress?.(done / tokens.length);
        const { start, end, tier } = token;
        const [startEdge, endEdge] = [start, end].map((time) => edges.get(tier)?.get(time));
        const holds: Partial<Record<Flag, boolean>> = {
          overlap: isOverlapped(others.get(tier)?.overlap ?? [], token),
          crosstalk: isOverlapped(others.get(tier)?.crosstalk ?? [], token),
          sliver: isSliver(token) && !(startEdge?.checked === 'yes' && endEdge?.checked === 'yes'),
          'spaced-microphones': spaced,
        };
        const measured = measure(
          token,
          FLAGS.filter((flag) => holds[flag]),
        );
        const { f0, f1, f2 } = measured;
        if (context && token.kind === 'vowel') vowels.get(voice)?.push({ f0, f1, f2 });
        if (!isAsked(token)) continue;
        const place = {
          file,
          speaker,
          person,
          voice,
          channel: opened.channels === 1 ? 0 : channel,
          startEdge,
          endEdge,
        };
        if (measured.flags.some((flag) => leaveOut.includes(flag))) flagged++;
        else rows.set(token, keep(Object.assign(measured, place, labels(token), { isAfterEnd: start >= duration })));
      }
    });
  }
  if (tokens.some(({ start }) => start >= duration))
    warnings.add(
      `${opened.path ?? file}: it goes on after the recording ends at ${duration} s. Check that they belong together.`,
    );
  const unsaid = asked.flatMap((each) => each.unsaid).filter(isAsked).length;
  return {
    rows: tokens.filter((token) => rows.has(token)).map((token) => rows.get(token) as Kept),
    unsaid,
    flagged,
    vowels,
    warnings: [...warnings],
  };
}
