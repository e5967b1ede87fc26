import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readAnnotation } from '../../../core/formats/index.ts';
import { intervals, openCorpus } from '../../support/corpus.ts';
import { writeChannels } from '../../support/dialogue.ts';
import { readSignal } from '../../support/shared.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';
import { tone } from '../../support/synthetic.ts';

it('saves hits on their speakers’ channels, lists them, and replaces nothing', async () => {
  const voices = [0, 1].map((who) =>
    tone(200 + 130 * who, 4).samples.map((x, i) => (Math.floor(i / 32000) === who ? x : 0)),
  );
  const tiers = { Anna: intervals(4, '', 0.2, 'so/?', 1.80003, ''), Ben: intervals(4, '', 2.2, 'so/?', 3.8, '') };
  const { at, project } = await openCorpus((at) =>
    writeChannels(writeRecording(at('corpus'), 'talk', { signal: tone(200, 4), tiers }), voices),
  );
  mkdirSync(at('clips'));
  writeFileSync(at('clips/talk_0000200_so-.TextGrid'), 'mine');
  const query = { label: 'so/?' };
  expect((await project.job('saveHits', { query, folder: at('clips'), marginSeconds: 0 })).summary).toContain(
    'Saved 2 clips',
  );
  expect(readFileSync(at('clips/talk_0000200_so-.TextGrid'), 'utf8')).toBe('mine');
  expect(readdirSync(at('clips'))).toHaveLength(5);
  const whole = await readSignal(at('corpus/talk.wav'), 16000, 1);
  expect((await readSignal(at('clips/talk_0002200_so-.wav'))).samples).toEqual(whole.samples.slice(35200, 60800));
  const { annotation } = readAnnotation(readFileSync(at('clips/talk_0000200_so- 2.TextGrid')), 'clip');
  expect(annotation.tiers.map(({ items }) => items)).toEqual(
    ['so/?', ''].map((text) => [{ start: 0, end: 1.6, text }]),
  );

  await project.job('listHits', { query: { label: 'i' }, path: at('hits.csv') });
  expect(readFileSync(at('hits.csv'), 'utf8')).toBe(
    'file,tier,speaker,label,start,end,duration,word,previous,next,person\nsub/labelled,phones,,i,0.4,0.6,0.2,she,\\sh,s,\n',
  );

  const audio = readFileSync(at('corpus/talk.wav'));
  const refusals = [
    await project.job('listHits', { query, path: at('corpus/talk.wav') }),
    await project.job('saveFigure', { path: at('corpus/talk.wav'), figure: { format: 'svg', text: '<svg/>' } }),
    await project.job('saveSelection', {
      recording: await project.idOf('talk'),
      start: 5,
      end: 6,
      folder: at('clips'),
      marginSeconds: 0,
    }),
  ];
  expect(refusals.map(({ summary }) => summary)).toEqual(
    ['not a CSV', 'ends in .svg', 'no sound'].map((text) => expect.stringContaining(text)),
  );
  expect(readFileSync(at('corpus/talk.wav')).equals(audio)).toBe(true);
});
