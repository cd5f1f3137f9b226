import type { Progress } from '../core/base/progress.ts';
import {
  measureSection,
  measureSections,
  type SectionId,
  type SectionOptions,
} from '../core/measure/burstiness/sections.ts';
import { isGiven, traceForms, type TrafficForms } from '../core/measure/burstiness/traffic-forms.ts';
import { verdict } from '../core/measure/burstiness/verdict.ts';
import { defaultRanges } from '../core/measure/hurst/estimators.ts';
import type { Measured } from '../core/measure/measures.ts';
import { modelForms, type Extent } from '../core/models/model-forms.ts';
import type { Model } from '../core/models/model.ts';
import { throttleProgress } from './throttle-progress.ts';
import { targetOf, type SampleRef } from './trace-store.ts';

/** How long a model's path is when there is no trace to match. */
const ALONE: Extent = { values: 50_000, arrivals: 50_000 };

const subjects = new WeakMap<Measured, TrafficForms>();

async function subjectOf(lead: SampleRef | { model: Model; seed: number }): Promise<TrafficForms> {
  if ('model' in lead) return modelForms(lead.model, ALONE, lead.seed, false);
  const { target, times } = await targetOf(lead);
  const subject = subjects.get(target) ?? traceForms(target, times);
  subjects.set(target, subject);
  return subject;
}

/** Measures the trace, or a model in its place, and says how to measure the others so that they compare. */
export async function leadBurstiness(
  lead: Parameters<typeof subjectOf>[0],
  options: SectionOptions,
  progress: Progress,
) {
  const subject = await subjectOf(lead);
  const { data, gaps, slotted } = subject;
  const sections = measureSections(subject, options, throttleProgress(progress));
  const { bursts, selfSimilarity, stationarity } = sections;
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
  return { sections, verdict: verdict(data, sections), quantity: data.quantity, matched, extent };
}

export function modelSection(
  id: SectionId,
  model: Model,
  extent: Extent,
  options: SectionOptions,
  seed: number,
  draft: boolean,
) {
  return { [id]: measureSection(id, modelForms(model, extent, seed, draft), options) };
}
