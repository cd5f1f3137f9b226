import { cachedFor } from '../../base/cached.ts';
import type { Progress } from '../../base/progress.ts';
import { stationarity } from '../stationarity/stationarity.ts';
import { burstAnalysis } from './bursts.ts';
import { firstOrder } from './first-order.ts';
import { peakednessCurves } from './peakedness-curves.ts';
import { secondOrder } from './second-order.ts';
import { selfSimilarity } from './self-similarity.ts';
import { SECTION_IDS, type BurstinessSettings } from './settings.ts';
import type { TrafficForms } from './traffic-forms.ts';

export interface SectionOptions extends BurstinessSettings {
  lags: number;
  /** The five scales, when they must be those of another trace or model. */
  lengths?: number[];
  /** The period of the cycle to profile, when it must be that of another trace or model. */
  period?: number;
}

interface Section {
  uses: (keyof SectionOptions)[];
  measure: (forms: TrafficForms, options: SectionOptions) => object;
}

/** Each group of measures, with the options that it depends on. */
export const SECTIONS = {
  distribution: { uses: [], measure: firstOrder },
  correlation: { uses: ['lags'], measure: (forms, { lags }) => secondOrder(forms, lags) },
  peakedness: { uses: ['holding', 'phases', 'scv', 'simulate'], measure: peakednessCurves },
  selfSimilarity: { uses: ['ranges', 'lengths'], measure: selfSimilarity },
  bursts: {
    uses: ['maig', 'rule', 'minimum', 'firstCell'],
    measure: ({ data }, options) => burstAnalysis(data, options),
  },
  stationarity: { uses: ['period'], measure: ({ data }, { period }) => stationarity(data, period) },
} satisfies Record<SectionId, Section>;

export type SectionId = (typeof SECTION_IDS)[number];
export type Sections = { [Id in SectionId]: ReturnType<(typeof SECTIONS)[Id]['measure']> };

const latestResults = cachedFor((_: TrafficForms) => new Map<SectionId, { key: string; result: object }>());

/** A section is measured again only when an option that it uses has changed. */
export function measureSection<Id extends SectionId>(
  id: Id,
  forms: TrafficForms,
  options: SectionOptions,
): Sections[Id] {
  const { uses, measure }: Section = SECTIONS[id];
  const key = JSON.stringify(uses.map((option) => options[option]));
  const latest = latestResults(forms);
  if (latest.get(id)?.key !== key) latest.set(id, { key, result: measure(forms, options) });
  return latest.get(id)?.result as Sections[Id];
}

export function measureSections(forms: TrafficForms, options: SectionOptions, progress?: Progress): Sections {
  const entries = SECTION_IDS.map((id, i) => {
    progress?.(i / SECTION_IDS.length);
    return [id, measureSection(id, forms, options)];
  });
  return Object.fromEntries(entries) as Sections;
}
