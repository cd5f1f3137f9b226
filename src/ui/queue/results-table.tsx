import type { ReactNode } from 'react';
import { formatAmount, formatEstimate, type AmountKind } from '../../core/base/amounts.ts';
import { countOf } from '../../core/base/format.ts';
import { EXPERIMENTS } from '../../core/queue/experiments.ts';
import type { ResolvedSettings } from '../../core/queue/resolved-settings.ts';
import type { ExperimentId } from '../../core/queue/settings.ts';
import { withLabels } from '../../state/option-labels.ts';
import type { Outcome } from '../../state/queue.ts';
import { Table } from '../controls/table.tsx';
import { headingOf } from '../sheets/figure-table.tsx';
import type { DrawnSeries } from '../sheets/series.ts';
import { chosenAnalyses, exactness } from './figures.ts';

function cellOf(outcome: Outcome, figure: string, kind: AmountKind, theory?: string): ReactNode {
  const { estimates, analyses = [], draft, settings: setup } = outcome;
  const estimate = estimates?.figures[figure];
  if (!estimate) return '–';
  const { value, interval } = formatEstimate(kind, estimate, setup.traffic);
  const known = analyses.filter((each) => Number.isFinite(each.figures[figure]));
  const [analysis] = chosenAnalyses(known, theory);
  return (
    <>
      {value} <small>{interval}</small>
      {analysis && (
        <small
          className={draft ? 'theory stale' : 'theory'}
          title={`${analysis.label}, ${exactness(analysis)}`}
        >
          {analysis.exact ? 'exact' : 'approx.'}{' '}
          {formatAmount(kind, analysis.figures[figure], { traffic: setup.traffic, bare: true })}
        </small>
      )}
    </>
  );
}

interface ResultsTableProps {
  experiment: ExperimentId;
  setup: ResolvedSettings;
  series: DrawnSeries<Outcome>[];
  theory?: string;
  notes: string[];
  /** Controls beside the title. */
  children: ReactNode;
}

/** A row for the trace and for each model. */
export function ResultsTable({ experiment, setup, series, theory, notes, children }: ResultsTableProps) {
  const { layout, centre } = EXPERIMENTS[experiment];
  const figures = Object.entries(layout(setup).figures);
  const runs = countOf(
    Math.max(0, ...series.map(({ result }) => result.estimates?.replications ?? 0)),
    'run',
  );
  const method =
    centre === 'median'
      ? `Medians of ${runs}; the bands hold 90% of the runs.`
      : `Means of ${runs}, with 95% confidence intervals.`;
  const chosen = experiment === 'overflow' ? theory : undefined;
  const rows = series
    .filter(({ result }) => !result.reason)
    .map((drawn) => [
      headingOf(drawn),
      ...figures.map(([figure, { kind }]) => cellOf(drawn.result, figure, kind, chosen)),
    ]);
  return (
    <section className="card sheet results" aria-label="Results">
      <header className="toolbar">
        <h2>Results</h2>
        <span className="spacer" />
        {children}
      </header>
      {/* oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- It can scroll, which takes the focus. */}
      <div className="scrolls" tabIndex={0}>
        <Table head={[null, ...figures.map(([, { label }]) => label)]} rows={rows} />
      </div>
      <p className="help">
        {withLabels([...(runs === '1 run' || rows.length === 0 ? [] : [method]), ...notes].join(' '))}
      </p>
    </section>
  );
}
