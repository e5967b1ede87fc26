import type { Command } from 'commander';
import { fail, faultOf, warn } from './batch.ts';

async function run(paths: string[], { json }: { json?: boolean }): Promise<void> {
  const { probeAudio } = await import('../files/audio.ts');
  for (const path of paths) {
    try {
      const { info, warnings } = await probeAudio(path);
      warnings.forEach(warn);
      const { sampleRate, channels, duration, format } = info;
      const words = `${format}, ${sampleRate} Hz, ${channels} ${channels === 1 ? 'channel' : 'channels'}, ${duration.toFixed(3)} s`;
      const file = paths.length > 1 ? path : undefined;
      console.log(json ? JSON.stringify({ file, sampleRate, channels, duration }) : `${path}: ${words}`);
    } catch (error) {
      fail(faultOf(path, error));
    }
  }
}

export function register(program: Command): void {
  program
    .command('info')
    .description('say what a recording is')
    .argument('<audio...>', 'recordings')
    .option('--json', 'print a line of JSON for each')
    .action(run);
}
