import { publish, type Row } from './page.ts';

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))];
}

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

const rounded = (ms: number) => ms.toFixed(ms < 20 ? 1 : 0);

/** The median and the 95th percentile. A single time has only the first. */
const spread = (ms: number[]): string[] => [
  rounded(percentile(ms, 0.5)),
  ms.length > 1 ? rounded(percentile(ms, 0.95)) : '',
];

/** Each step of the window with the milliseconds that it took. */
export function publishSteps(name: string, steps: Record<string, number[]>): void {
  const rows = Object.entries(steps).map(([step, ms]): Row => [step, ...spread(ms)]);
  publish(name, ['Step', 'Median, ms', '95th percentile, ms'], rows);
}
