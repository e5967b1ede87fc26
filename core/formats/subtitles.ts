import { decodeHTMLStrict } from 'entities/decode';
import type { Annotation, Interval, IntervalTier } from '../annotation/annotation.ts';
import { labelsOf } from '../annotation/speaker-labels.ts';
import { mayHoldUtterances } from '../annotation/speakers.ts';
import { UTTERANCE_TIER } from '../annotation/utterances.ts';
import { type Cue, draftOfCues, onOneLine, withLabelsRead } from './cues.ts';
import { type Draft, quoted, type Reading } from './draft.ts';
import { clockOf, intervalAt, linesOf, parseTime } from './lines.ts';
import type { Fitting } from './losses.ts';

export type SubtitleFormat = 'srt' | 'vtt';

const TIMING = /^\s*(\d[\d:.,]{0,20})\s*--?>\s*(\S*)/;
const VOICE = /<v(?:\.[^\s>]{0,80})?\s([^<>]{0,200})>/;
const MARKUP = {
  srt: /<\/?(i|b|u|s|font)(\s[^<>]{0,200})?>|\{\\[^{}]{0,200}\}/gi,
  vtt: /<rt>[^<>]{0,200}|<\/?(c|i|b|u|v|lang|ruby|rt)([.\s][^<>]{0,200})?>|<[\d:.]{5,20}>/g,
};
/** How recognisers mark the word that is being said. */
const HIGHLIGHT = /<(u|b|i|font|c)[\s.>]/i;
const NAMED_SPACES = /&(nbsp|lrm|rlm);/g;

/** SRT has no header, so it is known by a timing among its first lines. */
export function subtitleFormatOf(text: string): SubtitleFormat | undefined {
  if (text.startsWith('WEBVTT')) return 'vtt';
  const opening = text.slice(0, 4000).split('\n', 30);
  return opening.some((line) => TIMING.test(line) && /^\s*\d+:\d/.test(line)) ? 'srt' : undefined;
}

type Block = { times: Interval; lines: string[] };

/**
 * Gives the seconds of a cue's time as `parseTime` reads them. Teams pads no number, so that its `0:0:1.40` is 1.040 s.
 * Some editors put a colon before the milliseconds, and a recogniser may round them up to 1000.
 */
function clockReader(text: string): (time: string) => string {
  const isUnpadded = /^\d+:(\d:\d+|\d+:\d)[.,]\d+\s*--?>/m.test(text) && /:\d+[.,]\d{3}\s/.test(text);
  return (time) => {
    const [, clock, fraction] = /^(\d+:\d+:\d+)(?:[.,]|:(?=\d{3}$))(\d+)$/.exec(time) ?? [];
    if (clock === undefined) return time;
    return fraction === '1000'
      ? String(parseTime(clock) + 1)
      : `${clock}.${isUnpadded ? fraction.padStart(3, '0') : fraction}`;
  };
}

/** Each timing with the lines below it. A cue's number or name, and WebVTT's notes and styles, are left out. */
function blocksOf(text: string, reading: Reading, format: SubtitleFormat): Block[] {
  const blocks: { times: string[]; place: string; lines: string[] }[] = [];
  const clock = clockReader(text);
  const lines = [...linesOf(text, reading)].map((line) => ({ ...line, number: Number(line.place.slice(5)) }));
  let isInCue = false;
  for (const [i, { text: line, place, number }] of lines.entries()) {
    const timing = TIMING.exec(line);
    const followsBlank = number > (lines[i - 1]?.number ?? 0) + 1;
    const precedesTiming = TIMING.test(lines[i + 1]?.text ?? '');
    if (timing) {
      blocks.push({ times: [timing[1], timing[2]].map(clock), place, lines: [] });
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
  // The times of a cue with no text do not matter, and recognisers write any there.
  return blocks.flatMap(({ times, place, lines }) =>
    lines.length > 0 ? { times: intervalAt(times, 1, '', place, reading), lines } : [],
  );
}

/** Whisper can show a line once for each of its words, with that word marked. Such a run of cues is one. */
function withoutHighlights(blocks: Block[], plain: (text: string) => string): Block[] {
  const shown = blocks.map((block) => {
    const text = block.lines.join(' ');
    const at = text.search(HIGHLIGHT);
    return { block, words: onOneLine(plain(text)), marked: at < 0 ? undefined : plain(text.slice(0, at)).length };
  });
  if (!shown.some(({ words, marked = 0 }, i) => words === shown[i - 1]?.words && marked > (shown[i - 1].marked ?? 0)))
    return blocks;
  const merged: Block[] = [];
  let reached = -1;
  for (const [i, { block, words, marked }] of shown.entries()) {
    const last = merged.at(-1);
    const goesOn = last && words === shown[i - 1].words && (marked === undefined || marked > reached);
    if (goesOn) last.times = { ...last.times, end: Math.max(last.times.end, block.times.end) };
    else merged.push({ ...block });
    reached = marked ?? (goesOn ? reached : -1);
  }
  return merged;
}

/** SubRip and WebVTT. Speakers come from WebVTT's voices, or from labels such as `A:`. */
export function readSubtitles(text: string, reading: Reading, format: SubtitleFormat): Draft {
  const plain = (line: string): string => {
    const bare = line.replace(MARKUP[format], '');
    return format === 'vtt' ? decodeHTMLStrict(bare.replace(NAMED_SPACES, ' ')) : bare;
  };
  // Captions that roll up, as YouTube's do, show each line again above the next.
  const rolls = format === 'vtt' && /<[\d:.]{5,20}><c>/.test(text);
  let shown = '';
  const cues = withoutHighlights(blocksOf(text, reading, format), plain).flatMap(({ times, lines }): Cue[] => {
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
  return draftOfCues(withLabelsRead(cues, reading), reading);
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

/** What goes before each cue's text in SRT: `A: `, or `[A]: ` if some name would not be read back without the brackets. */
function srtLabels(cues: readonly Cue[], fitting: Fitting): string[] {
  const [plain, bracketed] = [(name: string) => `${name}: `, (name: string) => `[${name}]: `].map((form) =>
    cues.map(({ speaker }) => (speaker ? form(speaker) : '')),
  );
  const misread = (prefixes: string[]): Cue | undefined => {
    const { labels } = labelsOf(cues.map(({ text }, i) => ({ text: prefixes[i] + text, opens: true })));
    return cues.find(({ speaker }, i) => labels[i]?.speaker !== speaker);
  };
  if (!misread(plain)) return plain;
  const cue = misread(bracketed);
  if (cue?.speaker) fitting.lose('a square bracket in a name', `${quoted(cue.speaker)} will be read back as words`);
  return bracketed;
}

export function writeSubtitles(annotation: Annotation, fitting: Fitting, format: SubtitleFormat): string {
  const tiers = subtitledTiers(annotation, fitting);
  const cues = tiers.flatMap((tier): Cue[] => {
    // Text such as "A: yes" is read back as it is only after a label of its own.
    const lines = tier.items.flatMap(({ text }) => (text.trim() === '' ? [] : { text: onOneLine(text), opens: true }));
    const needsName = tiers.length > 1 || labelsOf(lines).labels.some(Boolean);
    const speaker = tier.speaker ?? (needsName ? tier.name.replace(/ - words?$/i, '') || UTTERANCE_TIER : undefined);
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
  cues.sort((a, b) => a.start - b.start);
  const labels = format === 'srt' ? srtLabels(cues, fitting) : [];
  const blocks = cues.map(({ start, end, text, speaker }, i) =>
    format === 'srt'
      ? `${i + 1}\n${clockOf(start, ',')} --> ${clockOf(end, ',')}\n${labels[i]}${text}\n`
      : `${clockOf(start, '.')} --> ${clockOf(end, '.')}\n${speaker ? `<v ${escapeVtt(speaker)}>` : ''}${escapeVtt(text)}\n`,
  );
  return (format === 'vtt' ? ['WEBVTT\n', ...blocks] : blocks).join('\n');
}
