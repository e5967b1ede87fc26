import { COINCIDE_SECONDS } from '../annotation/boundary-edits.ts';
import { anyWithin } from '../annotation/find.ts';
import { quartilesOf, timedByLabel } from './durations.ts';
import {
  eachInterval,
  endOf,
  foldLabel,
  type IndexEntry,
  type LabelIndex,
  labelIdAt,
  type Token,
  tierBeside,
  tokenAt,
} from './label-index.ts';

export const CHECKS = ['inventory', 'unlabelled', 'duration', 'edge'] as const;
export type Check = (typeof CHECKS)[number];

export interface Finding extends Token {
  detail: string;
}

export interface CheckSettings {
  phoneTier: string;
  wordTier: string;
  /** Labels separated by white space; with none, no label is outside it. */
  inventory: string;
}

export type CheckReport = Record<Check, { total: number; findings: Finding[] }>;

type Report = (entry: IndexEntry, detail: string) => void;

const SHORTEST_PHONE_SECONDS = 0.005;
/** Quartiles of fewer tokens than this say little. */
const LEAST_TOKENS = 12;
/** Tukey's far fence, in interquartile ranges, applied to log durations. */
const FENCE = 3;
/** Keeps the fence wide where nearly all tokens are equally long. */
const LEAST_LOG_RANGE = 0.25;

const ms = (seconds: number): string => `${Math.round(seconds * 1000)} ms`;

function outsideInventory(index: LabelIndex, settings: CheckSettings, report: Report): void {
  const inventory = new Set(['', ...settings.inventory.split(/\s+/).map(foldLabel)]);
  if (inventory.size === 1) return;
  eachInterval(index, { tier: settings.phoneTier }, (recording, tier, i) => {
    if (!inventory.has(index.vocabulary.folded[tier.labels[i]]))
      report({ recording, tier, index: i }, 'not in the inventory');
  });
}

/** A lone blank between labels is a pause, unless a word lies over it. */
function unlabelled(index: LabelIndex, settings: CheckSettings, report: Report): void {
  const { folded, labels } = index.vocabulary;
  eachInterval(index, { tier: settings.phoneTier }, (recording, tier, i) => {
    const isBlank = (at: number): boolean => folded[tier.labels[at]] === '';
    if (!isBlank(i) || i === 0 || i === tier.times.length - 1) return;
    const words = tierBeside(recording, tier, settings.wordTier);
    const middle = (tier.times[i] + endOf(recording, tier, i)) / 2;
    const word = labelIdAt(words, middle);
    if (folded[word] !== '') report({ recording, tier, index: i }, `blank within “${labels[word]}”`);
    else if (isBlank(i - 1) || isBlank(i + 1)) report({ recording, tier, index: i }, 'blank beside another blank');
  });
}

function oddDurations(index: LabelIndex, settings: CheckSettings, report: Report): void {
  for (const group of timedByLabel(index, { tier: settings.phoneTier }).values()) {
    const [lower, median, upper] = quartilesOf(group);
    const factor =
      group.length < LEAST_TOKENS
        ? Number.POSITIVE_INFINITY
        : Math.exp(FENCE * Math.max(LEAST_LOG_RANGE, Math.log(upper / lower)));
    for (const entry of group) {
      if (entry.seconds < Math.max(SHORTEST_PHONE_SECONDS, lower / factor) || entry.seconds > upper * factor) {
        report(entry, `${ms(entry.seconds)}; its median is ${ms(median)}`);
      }
    }
  }
}

function strayWordEdges(index: LabelIndex, settings: CheckSettings, report: Report): void {
  eachInterval(index, { tier: settings.wordTier }, (recording, tier, i) => {
    const phones = tierBeside(recording, tier, settings.phoneTier);
    if (i > 0 && phones && !anyWithin(phones.times, tier.times[i], COINCIDE_SECONDS)) {
      report({ recording, tier, index: i }, `no phone boundary at ${tier.times[i].toFixed(3)} s`);
    }
  });
}

/** Counts all findings of each check, and gives the first `limit`. */
export function runChecks(index: LabelIndex, settings: CheckSettings, limit: number): CheckReport {
  const run = (check: typeof unlabelled): CheckReport[Check] => {
    const result: CheckReport[Check] = { total: 0, findings: [] };
    check(index, settings, (entry, detail) => {
      if (result.total++ < limit) result.findings.push({ ...tokenAt(index, entry), detail });
    });
    return result;
  };
  return {
    inventory: run(outsideInventory),
    unlabelled: run(unlabelled),
    duration: run(oddDurations),
    edge: run(strayWordEdges),
  };
}

/** The labels of a tier, commonest first. */
export function labelsInUse(index: LabelIndex, tierName: string): string[] {
  const counts = new Map<string, number>();
  eachInterval(index, { tier: tierName }, (_, tier, i) => {
    const label = index.vocabulary.folded[tier.labels[i]];
    if (label !== '') counts.set(label, (counts.get(label) ?? 0) + 1);
  });
  return [...counts].sort(([, a], [, b]) => b - a).map(([label]) => label);
}
