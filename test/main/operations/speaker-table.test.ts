import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { openCorpus, PLANTED, TIERS } from '../../support/corpus.ts';
import { runCli } from '../../support/scratch.ts';
import { writeRecording } from '../../support/spoken-corpus.ts';

it('checks a table of speakers against the corpus, in the window as on the command line', async () => {
  const tiers = { 'Tom - phones': TIERS.phones, 'Anna - phones': TIERS.phones };
  const { at, project } = await openCorpus((at) =>
    writeRecording(at('corpus'), 'bare', { signal: PLANTED.signal, tiers }),
  );
  writeFileSync(at('s.csv'), 'speaker,village\ntom,North End\nAna,Ost\n');
  const { warnings } = await project.job('importSpeakers', { path: at('s.csv') });
  const { stderr } = runCli('measure', at('corpus'), '--speakers', at('s.csv'), '-o', at('m.csv'));
  for (const said of [warnings.join('\n'), stderr])
    expect(said).toMatch(/no row for 1 speaker: "Anna"\.\n.*1 row: "Ana"/);
  expect((await project.state()).settings.speakers[0]).toMatchObject({
    name: 'Tom',
    columns: { village: 'North End' },
  });
  expect(readFileSync(at('m.csv'), 'utf8')).toContain('Tom,North End');
}, 60_000);
