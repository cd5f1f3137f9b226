import { cachedFor } from '../core/base/cached.ts';
import { amountInput, listInput, MOST_WHOLE, wholeInput, type Input } from '../core/base/inputs.ts';
import { BURSTINESS_INPUTS } from '../core/measure/burstiness/inputs.ts';
import { pairTrains } from '../core/measure/burstiness/pair-trains.ts';
import {
  measureSection,
  measureSections,
  type SectionId,
  type SectionOptions,
} from '../core/measure/burstiness/sections.ts';
import {
  countsFromGaps,
  isGiven,
  traceForms,
  type TrafficForms,
} from '../core/measure/burstiness/traffic-forms.ts';
import { sayVariation, verdict } from '../core/measure/burstiness/verdict.ts';
import { defaultRanges } from '../core/measure/hurst/estimators.ts';
import { DEFAULT_LAGS } from '../core/measure/measures.ts';
import { measureSample } from '../core/measure/report.ts';
import { modelForms, type Extent } from '../core/models/model-forms.ts';
import type { Model } from '../core/models/model.ts';
import type { TraceOrModel } from '../core/models/trace-or-model.ts';
import type { Sample } from '../core/trace/sample.ts';
import { fitTargetOf } from './models.ts';
import { OptionError } from './option-error.ts';
import { monitor, type Run } from './run.ts';
import type { MeasureOptions, Statistics } from './types.ts';

export const MEASURE_INPUTS = {
  lags: wholeInput('Lags', [0, MOST_WHOLE], 'The last lag of the autocorrelation', { default: DEFAULT_LAGS }),
  mu: listInput(
    amountInput(
      'Service rates',
      'number',
      [Number.MIN_VALUE, Number.MAX_VALUE],
      'Service rates for the peakedness: per slot and at most 1, or per second for gaps',
    ),
    'A,B,...',
  ),
  ...BURSTINESS_INPUTS,
} satisfies Record<keyof MeasureOptions, Input>;

/** Every measure of burstiness. What the data cannot give is null, with a note. */
export function measure(trace: Sample, options: MeasureOptions, run: Run = {}): Statistics {
  const tooFast = trace.quantity.of === 'gaps' ? undefined : options.mu?.find((rate) => rate > 1);
  if (tooFast) throw new OptionError(`\`mu\` must be at most 1 unless gaps are measured, not ${tooFast}.`);
  return measureSample(trace, options, monitor(run));
}

/** How long a model's path is when there is no trace to match. */
const ALONE: Extent = { values: 50_000, arrivals: 50_000 };

const formsOf = cachedFor((trace: Sample) => traceForms(fitTargetOf(trace), trace.times));

function measuresOf(forms: TrafficForms, options: SectionOptions, run: Run) {
  const { data } = forms;
  const sections = measureSections(forms, options, monitor(run));
  const said = { ...verdict(data, sections), variation: sayVariation(data, sections) };
  return { sections, verdict: said, quantity: data.quantity };
}

/** The same measures as charts draw them, and how to measure other models so that they compare. */
export function measureReference(source: TraceOrModel, options: SectionOptions, seed: number, run: Run = {}) {
  const forms = 'trace' in source ? formsOf(source.trace) : modelForms(source.model, ALONE, seed, false);
  const { data, gaps, slotted } = forms;
  const measures = measuresOf(forms, options, run);
  const { bursts, selfSimilarity, stationarity } = measures.sections;
  const matched: SectionOptions = {
    ...options,
    simulate: false,
    ranges: { ...defaultRanges(data.count), ...options.ranges },
    ...(isGiven(bursts) && { maig: bursts.maig, minimum: bursts.minimum }),
    lengths: isGiven(selfSimilarity.scales)
      ? selfSimilarity.scales.rows.map(({ length }) => length)
      : undefined,
    period: isGiven(stationarity) ? stationarity.cycles[0]?.period : undefined,
  };
  const extent: Extent = {
    values: data.count,
    arrivals: isGiven(gaps) ? gaps.count : ALONE.arrivals,
    slot: (isGiven(slotted) && slotted.quantity.slot) || undefined,
  };
  return { ...measures, matched, extent, pairTrains: pairTrains(data, options.trainGap) };
}

/** A second trace in the reference's quantity. Gaps are counted in the slot of the reference's `extent`. */
export function measureCompared(trace: Sample, { slot }: Extent, options: SectionOptions, run: Run = {}) {
  const forms = formsOf(trace);
  const recounted = forms.data.quantity.of === 'gaps' && {
    ...forms,
    slotted: countsFromGaps(forms.data, slot),
  };
  return measuresOf(recounted || forms, options, run);
}

/** Some sections for a model, with the `extent` and `matched` options of the reference. */
export function measureModel(
  ids: SectionId[],
  model: Model,
  extent: Extent,
  matched: SectionOptions,
  seed: number,
  draft: boolean,
) {
  const forms = modelForms(model, extent, seed, draft);
  return Object.fromEntries(ids.map((id) => [id, measureSection(id, forms, matched)]));
}
