import type { ReactNode } from 'react';
import { formatAmount, formatEstimate, type Amount } from '../../core/base/amounts.ts';
import type { Amounts } from '../../core/calculators/calculator.ts';
import type { Check } from '../../core/calculators/check.ts';
import { verdictOf } from '../../core/calculators/simulated.ts';

interface ResultGroupProps {
  title: string;
  results: Record<string, Amount>;
  values: Amounts;
  check?: Check;
  children?: ReactNode;
}

/** The results that the inputs give, beside any that were simulated. */
export function ResultGroup({ title, results, values, check, children }: ResultGroupProps) {
  const rows = Object.entries(results).filter(([key]) => Number.isFinite(values[key]) || check?.figures[key]);
  const simulated = rows.some(([key]) => check?.figures[key]);
  if (rows.length === 0) return null;
  return (
    <section className={`card sheet ${simulated ? 'checked' : ''}`} aria-label={title}>
      <h2>{title}</h2>
      <table className="figures">
        {simulated && (
          <thead>
            <tr>
              <td aria-hidden />
              <th scope="col">Formula</th>
              <th scope="col">Simulated</th>
            </tr>
          </thead>
        )}
        <tbody>
          {rows.map(([key, { label, kind }]) => {
            const seen = check?.figures[key] && formatEstimate(kind, check.figures[key]);
            return (
              <tr key={key}>
                <th scope="row">{label}</th>
                <td>{formatAmount(kind, values[key])}</td>
                {simulated && (
                  <td>
                    {seen?.value} <small>{seen?.interval && `(${seen.interval})`}</small>
                  </td>
                )}
              </tr>
            );
          })}
        </tbody>
      </table>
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
  children?: ReactNode;
}

export function RowTable({ title, first: [heading, cell], columns, rows, children }: RowTableProps) {
  return (
    <section className="card sheet row-table" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {children}
      </header>
      {/* oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- It can scroll, which takes the focus. */}
      <div tabIndex={0}>
        <table className="figures">
          <thead>
            <tr>
              {[heading, ...Object.values(columns).map(({ label }) => label)].map((label) => (
                <th key={label} scope="col">
                  {label}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, i) => (
              <tr key={i}>
                <th scope="row">{cell(row, i)}</th>
                {Object.entries(columns).map(([key, { kind }]) => (
                  <td key={key}>{formatAmount(kind, row[key], { digits: 3 })}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}

/** The simulation's word on the first of some results that it gave. */
export function Verdict({
  keys,
  results,
  values,
  check,
}: { keys: string[] } & Omit<ResultGroupProps, 'title'>) {
  const key = keys.find((each) => check?.figures[each]);
  if (!key || !check) return null;
  const { worse, text } = verdictOf(key, results[key], values, check.figures);
  return <b className={worse ? 'worse' : ''}>{text}</b>;
}
