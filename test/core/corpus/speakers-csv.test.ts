import { expect, it } from 'vitest';
import { blankRow, speakerOfRecording } from '../../../core/corpus/speaker-table.ts';
import { readSpeakerTable, writeSpeakerTable } from '../../../core/corpus/speakers-csv.ts';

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
