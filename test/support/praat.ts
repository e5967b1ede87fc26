import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Annotation } from '../../core/annotation/annotation.ts';

export const hasPraat = spawnSync('praat', ['--version']).status === 0;

/** Runs the text of a Praat script and returns what it printed. Paths in it must be absolute. */
export function runPraat(script: string, ...args: string[]): string {
  const folder = mkdtempSync(join(tmpdir(), 'juncture-praat-'));
  try {
    const path = join(folder, 'script.praat');
    writeFileSync(path, script);
    const options = { encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
    return execFileSync('praat', ['--no-pref-files', '--utf8', '--run', path, ...args], options);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const praatString = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** A TextGrid as Praat's own queries report it. */
export function readWithPraat(path: string): Annotation {
  const fields = runPraat(`
    procedure say: .text$
      appendInfo: .text$, "<|>"
    endproc
    Read from file: ${praatString(path)}
    @say: string$ (do ("Get start time"))
    @say: string$ (do ("Get end time"))
    tiers = Get number of tiers
    for tier to tiers
      @say: do$ ("Get tier name...", tier)
      intervals = Is interval tier: tier
      count = do (if intervals then "Get number of intervals..." else "Get number of points..." fi, tier)
      @say: string$ (intervals)
      @say: string$ (count)
      for i to count
        if intervals
          @say: string$ (do ("Get start time of interval...", tier, i))
          @say: string$ (do ("Get end time of interval...", tier, i))
          @say: do$ ("Get label of interval...", tier, i)
        else
          @say: string$ (do ("Get time of point...", tier, i))
          @say: do$ ("Get label of point...", tier, i)
        endif
      endfor
    endfor
  `).split('<|>');
  let at = 0;
  const text = () => fields[at++];
  const number = () => Number(text());
  const annotation: Annotation = { start: number(), end: number(), tiers: [] };
  while (at < fields.length - 1) {
    const [name, intervals, length] = [text(), number(), number()];
    const interval = () => ({ start: number(), end: number(), text: text() });
    annotation.tiers.push(
      intervals
        ? { name, kind: 'interval', items: Array.from({ length }, interval) }
        : { name, kind: 'point', items: Array.from({ length }, () => ({ time: number(), text: text() })) },
    );
  }
  return annotation;
}
