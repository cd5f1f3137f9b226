/** Prometheus' answer to a range query: series of [epoch seconds, "value"] points. */
import { countOf, quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { choosePart } from '../parts.ts';
import type { ReadOptions } from '../reading.ts';
import { prometheusMetric } from '../tools/monitors.ts';
import type { JsonLayout } from './layout.ts';
import { MOST_SERIES } from './limits.ts';
import { childAt, hasAll, listsSeries, type Outline, type PathStep } from './outline.ts';

/** As Prometheus prints it: `up{job="node"}`. */
function seriesName(series: Outline): string {
  const labels = [...(childAt(series, 'metric')?.children ?? [])]
    .filter(([name]) => name !== '__name__')
    .map(([name, { text }]) => `${name}=${JSON.stringify(text)}`);
  const name = childAt(series, 'metric', '__name__')?.text ?? '';
  return name && labels.length === 0 ? name : `${name}{${labels.join(',')}}`;
}

/** The path to the list of series, in a whole response, in its `data`, or alone as promtool prints it. */
function findResult(root: Outline): PathStep[] | null {
  if (childAt(root, 'status')?.text === 'error' && hasAll(root, 'errorType')) {
    const cause = childAt(root, 'error') ?? childAt(root, 'errorType');
    throw new InputError(`The file is an error from Prometheus, with no data: ${quote(cause?.text ?? '')}.`);
  }
  const path = [['data'], []].find((steps) => hasAll(childAt(root, ...steps), 'resultType', 'result'));
  if (!path) return listsSeries(root) ? [] : null;
  const type = childAt(root, ...path, 'resultType')?.text ?? '';
  if (type !== 'matrix') {
    throw new InputError(
      `The Prometheus result is of type ${quote(type)}, not "matrix", so it holds no series over time. ` +
        'Save the answer of query_range.',
    );
  }
  return [...path, 'result'];
}

export function prometheusLayout(root: Outline, part: ReadOptions['part']): JsonLayout | null {
  const path = findResult(root);
  const result = path && childAt(root, ...path);
  if (!result) return null;
  if (result.length === 0) throw new InputError('The Prometheus query matched no series.');
  if (result.length > MOST_SERIES) {
    throw new InputError(
      `The Prometheus result has more than ${countOf(MOST_SERIES, 'series', 'series')}, the limit. Narrow the query.`,
    );
  }
  const all = [...result.children];
  const names = all.map(([, series]) => seriesName(series));
  const { index, parts, notes } = choosePart({ option: 'part', noun: 'series', names }, part);
  const [step, series] = all[index];
  const hasHistograms = hasAll(series, 'histograms');
  if (!childAt(series, 'values', 0)) {
    const holds = hasHistograms ? 'native histograms, not numbers. Query their histogram_count' : 'no points';
    throw new InputError(`The series ${quote(names[index])} holds ${holds}.`);
  }
  if (hasHistograms) notes.push('The points of the series that are native histograms were not read.');
  for (const { text } of childAt(root, 'warnings')?.children.values() ?? [])
    notes.push(`Prometheus warned: ${quote(text)}.`);
  const metric = childAt(series, 'metric', '__name__')?.text ?? '';

  return {
    format: 'prometheus',
    label: 'Prometheus range query',
    strands: [{ path: [...path, step, 'values'], itemNames: ['time', 'value'] }],
    parts,
    notes,
    tool(columns) {
      if (columns.length < 2)
        throw new InputError(
          `The points of the series ${quote(names[index])} are not pairs of a time and a value.`,
        );
      columns[1].type = 'number';
      return prometheusMetric(metric);
    },
  };
}
