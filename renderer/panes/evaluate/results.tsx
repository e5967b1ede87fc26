import { type ReactElement, type ReactNode, useCallback, useState } from 'react';
import { count } from '../../../core/count.ts';
import { percent } from '../../../core/percent.ts';
import type { Evaluation, SystemScore } from '../../api/types.ts';
import { Button } from '../../controls/buttons.tsx';
import type { Plotter } from '../../controls/chart.tsx';
import { formatPercent } from '../../controls/format.ts';
import { Facts } from '../../controls/layout.tsx';
import { titleOfMethod, useMethods } from '../../state/methods.ts';
import { useProject } from '../../state/project.ts';
import { saveSettings } from '../../state/sync.ts';
import { SavableChart } from '../figure/savable-chart.tsx';
import { errorChart, rocChart } from './charts.ts';

function useTitles(): (system: SystemScore) => string {
  const methods = useMethods().value;
  return useCallback(({ name, kind }) => (kind === 'tier' ? `tier ${name}` : titleOfMethod(name, methods)), [methods]);
}

function Table({ head, rows }: { head: string[]; rows: [string, ...ReactNode[]][] }): ReactElement {
  return (
    <table>
      <thead>
        <tr>
          {head.map((title) => (
            <th key={title}>{title}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([key, name, ...cells]) => (
          <tr key={key}>
            <th>{name}</th>
            {cells.map((cell, i) => (
              <td key={head[i + 1]}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Offers the method and the sensitivity that would have needed the fewest corrections. */
function Advice({ systems }: { systems: SystemScore[] }): ReactElement | null {
  const settings = useProject((state) => state.settings);
  const titleOf = useTitles();
  const [winner] = systems.filter(({ best }) => best).sort((a, b) => (b.best?.f1 ?? 0) - (a.best?.f1 ?? 0));
  if (!winner?.best) return null;
  const { threshold, f1 } = winner.best;
  const isInUse = settings.method === winner.name && settings.threshold === threshold;
  return (
    <div className="line note">
      <span className="grow">
        Best for these recordings: <b>{titleOf(winner)}</b>, proposing from confidence <b>{threshold.toFixed(2)}</b> up
        (boundary score {percent(f1)}).
        {winner.name === 'neural' &&
          settings.model !== null &&
          ' Its model may have learned from these very recordings.'}
      </span>
      <Button
        look="primary"
        disabled={isInUse}
        onPress={() => saveSettings({ method: winner.name, options: {}, threshold })}
      >
        {isInUse ? 'In use' : 'Use this'}
      </Button>
    </div>
  );
}

function Measures({ system: { report } }: { system: SystemScore }): ReactElement {
  const { placement, alignment } = report;
  const tolerances = Object.keys(alignment?.within ?? {});
  return (
    <div className="measures">
      <Facts
        facts={[
          ['Missed detections, MDR', formatPercent(report.missedDetection, 1)],
          ['False alarms, FAR', formatPercent(report.falseAlarm, 1)],
          ['Correct and inserted, PC and PI', `${percent(report.correct)}%, ${percent(report.inserted)}%`],
          [
            'Good, inaccurate, redundant, undetected',
            [placement.good, placement.inaccurate, placement.redundant, placement.undetected]
              .map((share) => formatPercent(share))
              .join(', '),
          ],
          ['Omissions and bad locations', `${report.omissions}, ${report.badLocations}`],
        ]}
      />
      {alignment && (
        <Table
          head={['Edges, % within', ...tolerances.map((ms) => `${ms} ms`), 'Mean error']}
          rows={[{ ...alignment, type: 'all' }, ...alignment.byType].map(({ type, within, edges, meanError }) => [
            type,
            `${type} (${edges})`,
            ...Object.values(within).map(percent),
            `${(1000 * meanError).toFixed(1)} ms`,
          ])}
        />
      )}
    </div>
  );
}

export function Results({ evaluation: { systems, recordings, unchecked } }: { evaluation: Evaluation }): ReactElement {
  const [picked, setPicked] = useState<SystemScore>();
  const system = systems.find((each) => each === picked) ?? systems[0];
  const titleOf = useTitles();
  const roc = useCallback(
    (plot: Plotter) =>
      rocChart(
        plot,
        systems.map((each) => ({ ...each, name: titleOf(each) })),
        titleOf(system),
      ),
    [systems, system, titleOf],
  );
  const errors = useCallback((plot: Plotter) => errorChart(plot, system), [system]);
  return (
    <>
      <Advice systems={systems} />
      {unchecked > 0 && (
        <p className="muted">
          Left out: {count(unchecked, 'recording')} where the reference is unfinished, or has boundaries that are
          unchecked or were accepted in bulk.
        </p>
      )}
      <Table
        head={[
          `On ${count(recordings, 'recording')}`,
          'Precision',
          'Recall',
          'Boundary score',
          'R-value',
          'Best score',
          'Paired t-test with the first',
        ]}
        rows={systems.map((each) => [
          titleOf(each),
          <Button key="name" look="quiet" aria-pressed={each === system} onPress={() => setPicked(each)}>
            {titleOf(each)}
          </Button>,
          ...[each.report.precision, each.report.recall, each.report.f1, each.report.rValue].map(percent),
          each.best ? `${percent(each.best.f1)} from ${each.best.threshold.toFixed(2)}` : '–',
          each.paired?.p === undefined ? '–' : each.paired.p < 0.001 ? 'p < 0.001' : `p = ${each.paired.p.toFixed(3)}`,
        ])}
      />
      <p className="muted small">The boundary score is the harmonic mean of precision and recall.</p>
      <div className="columns">
        <div>
          <h2>ROC curve</h2>
          <SavableChart label="ROC curve" options={roc} />
        </div>
        <div>
          <h2>Errors of {titleOf(system)}</h2>
          <SavableChart label="Histogram of errors" options={errors} />
        </div>
      </div>
      <Measures system={system} />
    </>
  );
}
