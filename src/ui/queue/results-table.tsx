import type { ReactNode } from 'react';
import { formatAmount, formatEstimate, type AmountKind } from '../../core/base/amounts.ts';
import { countOf } from '../../core/base/format.ts';
import { exactness } from '../../core/queue/experiment.ts';
import { EXPERIMENTS } from '../../core/queue/experiments.ts';
import { keyOfClass } from '../../core/queue/experiments/servers-classes.ts';
import type { ResolvedSettings } from '../../core/queue/resolved-settings.ts';
import type { ExperimentId } from '../../core/queue/settings.ts';
import type { Outcome } from '../../state/queue.ts';
import { Table } from '../controls/table.tsx';
import { headingOf } from '../sheets/figure-table.tsx';
import { chosenAnalyses, type QueueSeries } from './figures.ts';

function cellOf(outcome: Outcome, figure: string, kind: AmountKind, theory?: string): ReactNode {
  const { estimates, analyses = [], draft, settings: setup } = outcome;
  const estimate = estimates?.figures[figure];
  if (!estimate) return '–';
  const { value, interval } = formatEstimate(kind, estimate, setup.traffic);
  const known = analyses.filter((each) => Number.isFinite(each.figures[figure]));
  const [analysis] = chosenAnalyses(known, theory);
  return (
    <>
      {value} <small>{interval}</small>{' '}
      {analysis && (
        <small
          className={draft ? 'theory stale' : 'theory'}
          title={`${analysis.label}, ${exactness(analysis)}`}
        >
          {analysis.exact ? 'formula: ' : analysis.upperBound ? 'formula: at most ' : 'formula: about '}
          {formatAmount(kind, analysis.figures[figure], { traffic: setup.traffic, bare: true })}
        </small>
      )}
    </>
  );
}

interface ResultsTableProps {
  experiment: ExperimentId;
  setup: ResolvedSettings;
  series: QueueSeries[];
  theory?: string;
}

/** A row for the trace and for each model, and under each a row for every class that shares its servers. */
export function ResultsTable({ experiment, setup, series, theory }: ResultsTableProps) {
  const { layout, centre } = EXPERIMENTS[experiment];
  const all = layout(setup).figures;
  const figures = Object.entries(all).filter(([, { ofOtherClass }]) => !ofOtherClass);
  const runs = countOf(
    Math.max(0, ...series.map(({ result }) => result.estimates?.replications ?? 0)),
    'run',
  );
  const method =
    centre === 'median'
      ? `Medians of ${runs}; the bands hold 90% of the runs.`
      : `Means of ${runs}, with 95% confidence intervals.`;
  const rows = series
    .filter(({ result }) => !result.reason)
    .flatMap((drawn) => {
      const own = (
        <>
          {headingOf(drawn)} {drawn.caveat && <small className="caveat">{drawn.caveat}</small>}
        </>
      );
      const others = setup.beside.map(({ name }, i) => (
        <span key={i} className="beside-row">
          {name} beside it
        </span>
      ));
      return [own, ...others].map((heading, index) => [
        heading,
        ...figures
          .map(([figure]) => keyOfClass(figure, index))
          .map((key) => cellOf(drawn.result, key, all[key].kind, theory)),
      ]);
    });
  return (
    <section className="card sheet results" aria-label="Results">
      <h2>Results</h2>
      {/* oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- It can scroll, which takes the focus. */}
      <div className="scrolls" tabIndex={0}>
        <Table head={[null, ...figures.map(([, { label }]) => label)]} rows={rows} />
      </div>
      {runs !== '1 run' && rows.length > 0 && <p className="help">{method}</p>}
    </section>
  );
}
