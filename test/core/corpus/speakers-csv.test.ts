import { expect, it } from 'vitest';
import { blankRow, NO_SPEAKERS, speakerOfRecording } from '../../../core/corpus/speaker-table.ts';
import { readSpeakerTable, writeSpeakerTable } from '../../../core/corpus/speakers-csv.ts';
import { fitToCorpus } from '../../../core/corpus/table-check.ts';

it('reads a table as a spreadsheet writes it, and its own', () => {
  const text =
    'Our speakers, 2019\r\nVillage;Speaker;Pitch floor (Hz);Language\r\n"Ost, Nord";Anna;120,5;de\r\n;;;\r\n=1;Ben;n/a\r\n';
  const rows = [
    { ...blankRow('Anna'), language: 'de', pitchFloorHz: 120.5, columns: { Village: 'Ost, Nord' } },
    { ...blankRow('Ben'), columns: { Village: '=1' } },
  ];
  expect(readSpeakerTable(text, 's.csv')).toEqual(rows);
  expect(readSpeakerTable(writeSpeakerTable(rows), 's.csv')).toEqual(rows);
});

it.each([
  ['who,age\nAnna,3', /line 1: there is no column "speaker"/],
  ['who,role\nAnna,speaker\nBen,listener', /line 1: there is no column "speaker"/],
  ['speaker,age,age\nAnna,3,4', /line 1: two columns are headed "age"/],
  ['speaker\nAnna\nAnna', /line 3: speaker "Anna" is listed twice/],
  ['speaker,formant_ceiling\nAnna,5.5', /line 2: formant_ceiling must be a number from 1000 to 12000, and is "5.5"/],
  ['speaker,pitch_floor,pitch_ceiling\nAnna,300,100', /line 2: pitch_floor must lie below/],
  ['speaker,village\nAnna,Ost, Nord', /line 2: there are more cells/],
])('refuses %j with its line and cause', (text, message) => {
  expect(() => readSpeakerTable(text, 's.csv')).toThrow(message);
});

it('takes a speaker from a folder or a prefix', () => {
  const names = ['north/anna/s01_list-2', 'list'];
  expect(names.map((name) => speakerOfRecording(name, 'folder'))).toEqual(['anna', '']);
  expect(names.map((name) => speakerOfRecording(name, 'prefix'))).toEqual(['s01', '']);
});

it.each([
  ['```csv\nspeaker,formant_ceiling\nAnna,4800\n```', []],
  ['| speaker | formant_ceiling |\n|---|---|\n| Anna | 4,800 Hz |', []],
  ['Speaker\n\nspeaker,formant_ceiling\n,(Hz)\nAnna,4800\nTotal,4800', [/line 6: "Total" is no speaker/]],
  [
    'id,name,formant_ceiling,f0 min\n7,Anna,4800,90',
    [/from column "name", and not from "id"/, /head it "pitch_floor"/],
  ],
])('reads only the speakers of %j', (text, expected) => {
  const warnings = [];
  expect(readSpeakerTable(text, 's.csv', (warning) => warnings.push(warning))).toMatchObject([
    { name: 'Anna', formantCeilingHz: 4800 },
  ]);
  expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

it('matches rows in any letter case, and names what is left on either side', () => {
  const recordings = [{ id: 1, name: 'a', speakers: ['Tom', 'Anna', '007'] }];
  const { rows, warnings } = fitToCorpus(['tom', 'Ana', '7'].map(blankRow), NO_SPEAKERS, recordings, '');
  expect(rows.map(({ name }) => name)).toEqual(['Tom', 'Ana', '007']);
  expect(warnings).toEqual([
    expect.stringContaining('no row for 1 speaker: "Anna"'),
    expect.stringContaining('1 row: "Ana"'),
  ]);
  expect(fitToCorpus(rows, NO_SPEAKERS, [{ id: 1, name: 'a' }], 'Say who.').warnings).toEqual([
    expect.stringContaining('Say who.'),
  ]);
});
