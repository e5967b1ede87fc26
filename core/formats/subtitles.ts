import type { Annotation, Interval, IntervalTier } from '../annotation/annotation.ts';
import { mayHoldUtterances } from '../annotation/speakers.ts';
import { type Cue, draftOfCues, onOneLine, withLabelsRead } from './cues.ts';
import { type Draft, quoted, type Reading } from './draft.ts';
import { decodeEntities } from './entities.ts';
import { clockOf, intervalAt, linesOf } from './lines.ts';
import type { Fitting } from './losses.ts';

export type SubtitleFormat = 'srt' | 'vtt';

const TIMING = /^\s*(\d[\d:.,]{0,20})\s*--?>\s*(\S*)/;
const VOICE = /<v(?:\.[^\s>]{0,80})?\s([^<>]{0,200})>/;
const MARKUP = {
  srt: /<\/?(i|b|u|s|font)(\s[^<>]{0,200})?>|\{\\[^{}]{0,200}\}/gi,
  vtt: /<rt>[^<>]{0,200}|<\/?(c|i|b|u|v|lang|ruby|rt)([.\s][^<>]{0,200})?>|<[\d:.]{5,20}>/g,
};
const NAMED_SPACES = /&(nbsp|lrm|rlm);/g;

/** SRT has no header, so it is known by a timing among its first lines. */
export function subtitleFormatOf(text: string): SubtitleFormat | undefined {
  if (text.startsWith('WEBVTT')) return 'vtt';
  const opening = text.slice(0, 1000).split('\n', 8);
  return opening.some((line) => TIMING.test(line) && /^\s*\d+:\d/.test(line)) ? 'srt' : undefined;
}

/** Each timing with the lines below it. A cue's number or name, and WebVTT's notes and styles, are left out. */
function blocksOf(text: string, reading: Reading, format: SubtitleFormat): { times: Interval; lines: string[] }[] {
  const blocks: { times: Interval; lines: string[] }[] = [];
  const lines = [...linesOf(text, reading)].map((line) => ({ ...line, number: Number(line.place.slice(5)) }));
  let isInCue = false;
  for (const [i, { text: line, place, number }] of lines.entries()) {
    const timing = TIMING.exec(line);
    const followsBlank = number > (lines[i - 1]?.number ?? 0) + 1;
    const precedesTiming = TIMING.test(lines[i + 1]?.text ?? '');
    if (timing) {
      blocks.push({ times: intervalAt([timing[1], timing[2]], 1, '', place, reading), lines: [] });
      isInCue = true;
    } else if (format === 'vtt' && followsBlank && /^(NOTE|STYLE|REGION)(\s|$)/.test(line)) isInCue = false;
    else if (
      precedesTiming &&
      (format === 'vtt' ? followsBlank && lines[i + 1].number === number + 1 : /^\s*\d+\s*$/.test(line))
    ) {
      // With no blank line around it, a number that is all of a cue's text is that text.
      if (!followsBlank && isInCue && blocks[blocks.length - 1].lines.length === 0) blocks.at(-1)?.lines.push(line);
    } else if (followsBlank && line.includes('-->'))
      throw reading.refusal(place, `${quoted(line)} is not a cue's two times. Write them as 00:01:02,500.`);
    else if (isInCue) blocks.at(-1)?.lines.push(line);
    else if (format === 'srt') reading.warn(place, 'this line has no times, and was taken for a title.', 'title');
  }
  return blocks;
}

/** SubRip and WebVTT. Speakers come from WebVTT's voices, or from labels such as `A:`. */
export function readSubtitles(text: string, reading: Reading, format: SubtitleFormat): Draft {
  const plain = (line: string): string => {
    const bare = line.replace(MARKUP[format], '');
    return format === 'vtt' ? decodeEntities(bare.replace(NAMED_SPACES, ' ')) : bare;
  };
  // Captions that roll up, as YouTube's do, show each line again above the next.
  const rolls = format === 'vtt' && /<[\d:.]{5,20}><c>/.test(text);
  let shown = '';
  const cues = blocksOf(text, reading, format).flatMap(({ times, lines }): Cue[] => {
    const fresh = rolls && onOneLine(plain(lines[0] ?? '')) === shown ? lines.slice(1) : lines;
    shown = onOneLine(plain(lines.at(-1) ?? ''));
    const isDialogue = fresh.length > 1 && fresh.every((line) => /^\s*[-–]\s*\S/.test(plain(line)));
    const [lead, ...voiced] = fresh.join('\n').split(VOICE);
    const textOf = (part: string): string => plain(part).replace(isDialogue ? /^\s*[-–]/gm : /^$/, '');
    return [
      { ...times, text: textOf(lead) },
      ...voiced.flatMap((name, i) => (i % 2 ? [] : [{ ...times, speaker: plain(name), text: textOf(voiced[i + 1]) }])),
    ];
  });
  return draftOfCues(cues.some(({ speaker }) => speaker) ? cues : withLabelsRead(cues), reading);
}

/** The tiers of utterances; failing those the words, or else the first. */
function subtitledTiers(annotation: Annotation, fitting: Fitting): IntervalTier[] {
  const all = fitting.intervalTiers(annotation);
  const words = all.filter(({ name }) => /(^| - )words?$/i.test(name));
  const tiers = [all.filter(mayHoldUtterances), words, all.slice(0, 1)].find((some) => some.length > 0) ?? [];
  const others = all.filter((tier) => !tiers.includes(tier)).map(({ name }) => quoted(name));
  if (others.length > 0) fitting.lose('other tiers than the utterances', `${others.join(', ')} will be left out`);
  return tiers;
}

const escapeVtt = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

export function writeSubtitles(annotation: Annotation, fitting: Fitting, format: SubtitleFormat): string {
  const tiers = subtitledTiers(annotation, fitting);
  const cues = tiers.flatMap((tier): Cue[] => {
    const speaker = tier.speaker ?? (tiers.length > 1 ? tier.name.replace(/ - words?$/i, '') : undefined);
    if (speaker === undefined && tier.name)
      fitting.lose('tier names', `the name ${quoted(tier.name)} will be left out`);
    return fitting.withoutPauses(fitting.inUnits(tier.items, 1000, '1 ms')).flatMap((item) => {
      const text = onOneLine(fitting.oneLine(item.text));
      if (text === '') fitting.lose('blank intervals', 'their boundaries will be left out');
      else if (text !== item.text) fitting.lose('runs of spaces', `${quoted(item.text)} becomes ${quoted(text)}`);
      return text === '' ? [] : [{ ...item, text, speaker: speaker && onOneLine(speaker) }];
    });
  });
  // An SRT file with no cue would be empty, and so no SRT.
  if (format === 'srt' && cues.length === 0)
    cues.push({ start: 0, end: Math.max(0, Math.round(1000 * annotation.end)), text: '' });
  const blocks = cues
    .sort((a, b) => a.start - b.start)
    .map(({ start, end, text, speaker }, i) =>
      format === 'srt'
        ? `${i + 1}\n${clockOf(start, ',')} --> ${clockOf(end, ',')}\n${speaker ? `${speaker}: ` : ''}${text}\n`
        : `${clockOf(start, '.')} --> ${clockOf(end, '.')}\n${speaker ? `<v ${escapeVtt(speaker)}>` : ''}${escapeVtt(text)}\n`,
    );
  return (format === 'vtt' ? ['WEBVTT\n', ...blocks] : blocks).join('\n');
}
