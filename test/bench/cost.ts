import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';

export interface Cost {
  wallSeconds: number;
  /** User and system time of all threads. */
  cpuSeconds: number;
  peakMegabytes: number;
  stdout: string;
}

const MARK = 'juncture-cost ';
/** Loaded into a Node process, this reports what the process used as it exits. */
const REPORTER = `import { isMainThread } from 'node:worker_threads'; import { writeSync } from 'node:fs';
  if (isMainThread) process.on('exit', () => { const used = process.resourceUsage();
  writeSync(2, '\\n${MARK}' + used.userCPUTime / 1e6 + ' ' + used.systemCPUTime / 1e6 + ' ' + used.maxRSS + '\\n'); });`;

/** What a command costs. Node (`process.execPath`) reports on itself; any other command needs GNU time. */
export function costOf(command: string, args: string[]): Cost {
  const [program, ...before] =
    command === process.execPath
      ? [command, '--import', `data:text/javascript,${encodeURIComponent(REPORTER)}`]
      : ['time', '-f', `${MARK}%U %S %M`, command];
  const began = performance.now();
  const run = spawnSync(program, [...before, ...args], { encoding: 'utf8', maxBuffer: 2 ** 28 });
  const wallSeconds = (performance.now() - began) / 1000;
  if (run.status !== 0) throw new Error(`${program} failed: ${run.error?.message ?? run.stderr}`);
  const report = run.stderr.slice(run.stderr.lastIndexOf(MARK) + MARK.length);
  const [user, system, kilobytes] = report.trim().split(' ').map(Number);
  return { wallSeconds, cpuSeconds: user + system, peakMegabytes: kilobytes / 1024, stdout: run.stdout };
}

/** A short run is at the mercy of the machine's other work, so the middle one of three counts. */
export function steadyCost(run: () => Cost, shortSeconds = 10): Cost {
  const costs = [run()];
  while (costs[0].wallSeconds < shortSeconds && costs.length < 3) costs.push(run());
  return costs.sort((a, b) => a.cpuSeconds - b.cpuSeconds)[costs.length >> 1];
}

/** The CPU time of some work in this process. */
export async function cpuSecondsOf(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

export const hardware = (): string =>
  `${cpus()[0].model.trim()}, ${cpus().length} cores, Node ${process.versions.node}`;
