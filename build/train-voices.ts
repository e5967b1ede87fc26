// Learns the bundled map of voices from the `train` folders of the speech data. See docs/speakers.md.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { fitMaps } from './voices/fit.ts';
import { hearLessons } from './voices/lessons.ts';
import { readTalkers } from './voices/talkers.ts';

const { values } = parseArgs({
  options: {
    output: { type: 'string', default: join(import.meta.dirname, '..', 'core', 'voices', 'bundled.map') },
    cache: { type: 'string' },
  },
});

const [map] = fitMaps(await hearLessons(await readTalkers(), values.cache), [new Set()]);
writeFileSync(values.output, map);
console.log(`${values.output}, in ${(process.cpuUsage().user / 60e6).toFixed(1)} minutes of CPU`);
