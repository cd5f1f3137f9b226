import type { ReactNode } from 'react';
import { formatNumber } from '../../core/base/format.ts';
import { isGiven, type OrReason } from '../../core/measure/burstiness/traffic-forms.ts';
import { Table } from '../controls/table.tsx';
import type { DrawnSeries } from './series.ts';

export interface Row<T> {
  label: string;
  cell: (result: T) => ReactNode;
}

interface FigureTableProps<T> {
  title: string;
  help?: string;
  className?: string;
  series: DrawnSeries<T>[];
  rows: Row<T>[];
  children?: ReactNode;
}

/** A result as text, or a dash that says why there is none. */
export function cellOf<T extends object>(result: OrReason<T>, show: (result: T) => ReactNode): ReactNode {
  if (!isGiven(result)) return <abbr title={`Not available: ${result.reason}.`}>–</abbr>;
  const shown = show(result);
  return typeof shown === 'number' ? formatNumber(shown, 3) : shown;
}

/** A series' name beside its colour. */
export const headingOf = ({ name, colour }: DrawnSeries<unknown>) => (
  <>
    <i className="swatch" style={{ background: colour }} />
    {name}
  </>
);

/** A card with a column for the trace and for each model. */
export function FigureTable<T>({ title, help, className = '', series, rows, children }: FigureTableProps<T>) {
  const cells = rows.map(({ label, cell }) => [label, ...series.map(({ result }) => cell(result))]);
  return (
    // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- It can scroll, which takes the focus.
    <section className={`card sheet ${className}`} aria-label={title} tabIndex={0}>
      <h2>{title}</h2>
      {help && <p className="help">{help}</p>}
      <Table corner="Measure" head={[null, ...series.map(headingOf)]} rows={cells} />
      {children}
    </section>
  );
}
