import { type Cue, draftOfCues } from './cues.ts';
import type { Draft, Reading } from './draft.ts';
import { intervalAt } from './lines.ts';
import { parseXml, type XmlElement } from './xml.ts';

/** Every such file names its document type. One that defines nothing is harmless. */
const DOCUMENT_TYPE = /<!DOCTYPE\s+Trans\s+SYSTEM\s+("[^"<>[]*"|'[^'<>[]*')\s*>/;

/** `Sync` cuts a turn into utterances, and `Who` says which of the turn's speakers goes on. */
function cuesOfTurn(turn: XmlElement, names: Map<string | undefined, string | undefined>, reading: Reading): Cue[] {
  const speakers = (turn.attribute('speaker') ?? '').trim().split(/\s+/);
  const content = turn.content();
  const syncs = content.filter(({ name }) => name === 'Sync').map(({ element }) => element.attribute('time'));
  const edges = [turn.attribute('startTime'), ...syncs, turn.attribute('endTime')];
  const cues: Cue[] = [];
  let [piece, who] = [0, 0];
  for (const { name, element } of content) {
    if (name === 'Sync') [piece, who] = [piece + 1, 0];
    if (name === 'Who') who = Number(element.attribute('nb')) - 1;
    const isNoise =
      name === 'Event' &&
      (element.attribute('type') ?? 'noise') === 'noise' &&
      (element.attribute('extent') ?? 'instantaneous') === 'instantaneous';
    const text = isNoise ? `[${element.attribute('desc') || 'noise'}]` : name === undefined ? element.text : '';
    if (text.trim() === '') continue;
    const times = intervalAt([edges[piece], edges[piece + 1]], 1, text, `the turn at ${edges[0]} s`, reading);
    cues.push({ ...times, speaker: names.get(speakers[who]) || speakers[who] });
  }
  return cues;
}

export function readTranscriber(text: string, reading: Reading): Draft {
  const [root] = parseXml(text.replace(DOCUMENT_TYPE, ''), reading).all('Trans');
  if (!root) throw reading.refusal('', 'this XML has no Trans element. Give a Transcriber file.');
  const names = new Map(root.all('Speakers', 'Speaker').map((one) => [one.attribute('id'), one.attribute('name')]));
  const cues = root.all('Episode', 'Section', 'Turn').flatMap((turn) => cuesOfTurn(turn, names, reading));
  return draftOfCues(cues, reading);
}
