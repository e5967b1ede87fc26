// Trains the second network of --accurate from the `train` folders of the speech data. See build/training/README.md.
import { makeMaterial } from './training/guided/material.ts';
import { runOptions } from './training/options.ts';
import { inReplicas } from './training/replicas.ts';

const options = runOptions({ name: 'accurate', output: 'accurate.model', steps: 5600 });
await makeMaterial(options);
await inReplicas(new URL('./training/guided/replica.ts', import.meta.url), options);
console.log(options.output);
