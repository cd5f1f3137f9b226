import type { ReactNode } from 'react';
import { formatAmount, formatEstimate, type Amount } from '../../core/base/amounts.ts';
import type { Amounts } from '../../core/calculators/calculator.ts';
import type { Check } from '../../core/calculators/check.ts';
import { verdictOf } from '../../core/calculators/simulated.ts';
import { Table } from '../controls/table.tsx';

interface ResultGroupProps {
  /** What the values come from. */
  source?: 'formula' | 'plan';
  title: string;
  results: Record<string, Amount>;
  values: Amounts;
  check?: Check;
  children?: ReactNode;
}

/** The results that the inputs give, beside any that were simulated. */
export function ResultGroup({
  title,
  results,
  values,
  check,
  source = 'formula',
  children,
}: ResultGroupProps) {
  const rows = Object.entries(results).filter(([key]) => Number.isFinite(values[key]) || check?.figures[key]);
  const simulated = rows.some(([key]) => check?.figures[key]);
  if (rows.length === 0) return null;
  const cells = rows.map(([key, { label, kind }]) => {
    const seen = check?.figures[key] && formatEstimate(kind, check.figures[key]);
    const estimate = (
      <>
        {seen?.value} <small>{seen?.interval && `(${seen.interval})`}</small>
      </>
    );
    return [label, formatAmount(kind, values[key]), ...(simulated ? [estimate] : [])];
  });
  return (
    <section className={`card sheet ${simulated ? 'checked' : ''}`} aria-label={title}>
      <h2>{title}</h2>
      <Table
        head={simulated ? [null, source === 'plan' ? 'Planned' : 'Formula', 'Simulated'] : undefined}
        rows={cells}
      />
      {simulated && <p className="help">{check?.notes.join(' ')}</p>}
      {children}
    </section>
  );
}

interface RowTableProps {
  title: string;
  /** The heading of the first column, and its cell for each row. */
  first: [heading: string, cell: (row: Amounts, index: number) => string];
  columns: Record<string, Amount>;
  rows: Amounts[];
  note?: string;
  children?: ReactNode;
}

export function RowTable({ title, first: [heading, cell], columns, rows, note, children }: RowTableProps) {
  const cells = rows.map((row, i) => [
    cell(row, i),
    ...Object.entries(columns).map(([key, { kind }]) => formatAmount(kind, row[key], { digits: 3 })),
  ]);
  return (
    <section className="card sheet row-table" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {children}
      </header>
      {note && <p className="help">{note}</p>}
      {/* oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- It can scroll, which takes the focus. */}
      <div tabIndex={0}>
        <Table head={[heading, ...Object.values(columns).map(({ label }) => label)]} rows={cells} />
      </div>
    </section>
  );
}

/** The simulation's word on the first of some results that it gave. */
export function Verdict(props: { keys: string[] } & Omit<ResultGroupProps, 'title'>) {
  const { keys, results, values, check, source } = props;
  const key = keys.find((each) => check?.figures[each]);
  if (!key || !check) return null;
  const { worse, text } = verdictOf(key, results[key], values, check.figures, source);
  return <b className={worse ? 'worse' : ''}>{text}</b>;
}
