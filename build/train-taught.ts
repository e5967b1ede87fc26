// Teaches the bundled network from the mixture of --accurate. See build/training/README.md.
import { runOptions } from './training/options.ts';
import { inReplicas } from './training/replicas.ts';
import { makeLessons } from './training/taught/lessons.ts';

const options = runOptions({ name: 'taught', output: 'bundled.model', steps: 10500 });
await makeLessons(options.folder);
await inReplicas(new URL('./training/taught/replica.ts', import.meta.url), options);
console.log(options.output);
