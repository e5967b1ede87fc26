import type { Difference } from '../../core/annotation/reconcile.ts';
import { percent } from '../../core/percent.ts';
import type { OneSidedTest, PairedTest } from '../../core/scoring/paired.ts';
import type { Report } from '../../core/scoring/report.ts';

const TYPES_SHOWN = 12;

const ms = (seconds: number): string => `${(1000 * seconds).toFixed(1)} ms`;
const row = (title: string, text: string): string => `${title.padEnd(22)}${text}`;

function alignmentLines({ alignment, files }: Report): string[] {
  if (!alignment) return [];
  const within = Object.entries(alignment.within).map(([limit, share]) => `${limit} ms ${percent(share)}`);
  return [
    '',
    `The labels are the same in ${alignment.files} of ${files} files, with ${alignment.edges} edges.`,
    row('Within', within.join(', ')),
    row(
      'Error',
      `mean ${ms(alignment.meanError)}, absolute ${ms(alignment.meanAbsoluteError)}, RMS ${ms(alignment.rootMeanSquareError)}`,
    ),
    ...alignment.byType
      .slice(0, TYPES_SHOWN)
      .map(
        (one) =>
          `  ${one.type.padEnd(24)}${String(one.edges).padStart(6)} edges, mean ${ms(one.meanError)}, absolute ${ms(one.meanAbsoluteError)}, within 20 ms ${percent(one.within[20])}`,
      ),
  ];
}

export function reportText(report: Report): string {
  const { placement, labels, ratings, averages } = report;
  return [
    `${report.files} ${report.files === 1 ? 'file' : 'files'}: ${report.reference} reference and ${report.proposed} proposed boundaries, ${report.hits} matched within ${ms(report.toleranceSeconds)}. Scores are percent.`,
    row('Precision', percent(report.precision)),
    row('Recall', percent(report.recall)),
    row('F1', percent(report.f1)),
    row('R-value', percent(report.rValue)),
    row('MDR, FAR', [report.missedDetection, report.falseAlarm].map(percent).join(', ')),
    row('PC, PI', [report.correct, report.inserted].map(percent).join(', ')),
    row(
      'P_G, P_B, P_R, P_U',
      [placement.good, placement.inaccurate, placement.redundant, placement.undetected]
        .map(percent)
        .join(', ')
        .concat(' (matched one to one)'),
    ),
    row('Omissions', String(report.omissions)),
    row('Bad locations', String(report.badLocations)),
    ...(labels
      ? [
          row(
            'Labels',
            `${percent(labels.observed)} the same in ${labels.pairs} pairs, Cohen's kappa ${labels.kappa.toFixed(3)}`,
          ),
        ]
      : []),
    row(
      'Makowski and Hossa',
      `P_G ${percent(ratings.good)}, P_B ${percent(ratings.inaccurate)}, P_R ${percent(ratings.redundant)}, P_U ${percent(ratings.undetected)}, eq. 41 ${percent(ratings.equation41)}`,
    ),
    row(
      'Means over files',
      `MDR ${percent(averages.missedDetection)}, FAR ${percent(averages.falseAlarm)}, PRC ${percent(averages.precision)}, RCL ${percent(averages.recall)}, F1 ${percent(averages.f1)}`,
    ),
    ...alignmentLines(report),
  ].join('\n');
}

export function pairedText({ files, meanDifference, wins, losses, t, p }: PairedTest, otherF1: number): string {
  const test =
    p === undefined
      ? 'A test needs two files or more.'
      : `Paired t-test: ${t === undefined ? '' : `t(${files - 1}) = ${t.toFixed(2)}, `}p = ${p.toPrecision(2)}.`;
  return `\nThe second system has F1 ${percent(otherF1)}. Per file, the first is ahead by ${percent(meanDifference)} on average: better on ${wins}, worse on ${losses}.\n${test}`;
}

export function oneSidedText({ t, freedom, p }: OneSidedTest): string {
  const statistic = t === undefined ? '' : `t(${freedom}) = ${t.toFixed(2)}, `;
  return `One-sided two-sample t-test of whether the first is better: ${statistic}p = ${p.toPrecision(2)}.`;
}

export function differenceText(file: string, difference: Difference): string {
  const place = `${file}\t${difference.time.toFixed(3)}\t`;
  if (difference.kind === 'label')
    return `${place}label ${JSON.stringify(difference.reference)} is ${JSON.stringify(difference.proposed)}`;
  if (difference.kind === 'moved') return `${place}boundary moved by ${ms(difference.proposedTime - difference.time)}`;
  return `${place}${difference.kind} boundary`;
}
