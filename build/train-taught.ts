// Teaches the bundled network from the mixture of --accurate. See docs/model.md.
import { runOptions } from './training/options.ts';

const options = runOptions({ name: 'taught', output: 'bundled.model', steps: 10500 });
const { teach } = await import('./training/taught/run.ts');
await teach(options);
console.log(options.output);
