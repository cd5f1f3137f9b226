/** What the page draws first: a trace at a glance, and a model's curves against it. */
import { LONGEST_PATH } from '../core/document/schema.ts';
import { gradeOf } from '../core/measure/burstiness/grade.ts';
import { envelope, summarise } from '../core/measure/summary.ts';
import { significant } from '../core/numeric/grid.ts';
import { slotOfValue } from '../core/trace/omitted.ts';
import type { Sample, SampleOptions } from '../core/trace/sample.ts';
import { fitTargetOf } from './models.ts';

export { modelCurves } from '../core/models/curves.ts';
export { pullAutocorrelation } from '../core/models/families/histogram/tes/pull.ts';

/** About one for each pixel of the reading dialog's picture. */
const ENVELOPE_POINTS = 240;

export function overview(trace: Sample) {
  const { values, notes } = trace;
  const summary = summarise(fitTargetOf(trace));
  return {
    summary,
    grade: gradeOf(fitTargetOf(trace)),
    head: [...values.subarray(0, LONGEST_PATH)],
    envelope: envelope(values, ENVELOPE_POINTS),
    notes,
  };
}

/** The window of the trace that holds a stretch of the values that `options` took from it. */
export function windowOf(trace: Sample, options: SampleOptions, stretch: [number, number]): SampleOptions {
  const { slot } = trace.quantity;
  const { sum = 1, to: end } = options;
  const start = trace.from ?? Number(options.from ?? 0);
  const place = (index: number) =>
    slot === null ? (trace.times?.[index * sum] ?? index * sum) : slotOfValue(index, trace.omitted) * slot;
  const [from, to] = stretch.map((index) => significant(start + place(index), 12));
  return { from, to: stretch[1] < trace.values.length ? to : end };
}
