// Trains the second network of --accurate from the `train` folders of the speech data. See docs/accurate.md.
import { runOptions } from './training/options.ts';

const options = runOptions({ name: 'accurate', output: 'accurate.model', steps: 3600 });
const { trainGuided } = await import('./training/guided/run.ts');
await trainGuided(options);
console.log(options.output);
