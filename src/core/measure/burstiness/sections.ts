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
  /** The five scales, when they must be those of another subject. */
  lengths?: number[];
  /** The period of the cycle to profile, when it must be that of another subject. */
  period?: number;
}

/** Each group of measures, with the options that it depends on. */
export const SECTIONS = {
  distribution: { uses: [], measure: firstOrder },
  correlation: { uses: ['lags'], measure: (subject, { lags }) => secondOrder(subject, lags) },
  peakedness: { uses: ['holding', 'phases', 'scv', 'simulate'], measure: peakednessCurves },
  selfSimilarity: {
    uses: ['ranges', 'lengths'],
    measure: (subject, options) => selfSimilarity(subject, options, options.lengths),
  },
  bursts: {
    uses: ['maig', 'rule', 'minimum', 'firstCell'],
    measure: ({ data }, options) => burstAnalysis(data, options),
  },
  stationarity: { uses: ['period'], measure: ({ data }, { period }) => stationarity(data, period) },
} satisfies Record<
  SectionId,
  { uses: (keyof SectionOptions)[]; measure: (subject: TrafficForms, options: SectionOptions) => object }
>;

export type SectionId = (typeof SECTION_IDS)[number];
export type Sections = { [Id in SectionId]: ReturnType<(typeof SECTIONS)[Id]['measure']> };

const remembered = new WeakMap<TrafficForms, Map<SectionId, { key: string; result: object }>>();

/** A section is measured again only when an option that it uses has changed. */
export function measureSection<Id extends SectionId>(
  id: Id,
  subject: TrafficForms,
  options: SectionOptions,
): Sections[Id] {
  const { uses, measure } = SECTIONS[id] as {
    uses: (keyof SectionOptions)[];
    measure: (subject: TrafficForms, options: SectionOptions) => object;
  };
  const key = JSON.stringify(uses.map((option) => options[option]));
  const known = remembered.get(subject) ?? new Map<SectionId, { key: string; result: object }>();
  remembered.set(subject, known);
  if (known.get(id)?.key !== key) known.set(id, { key, result: measure(subject, options) });
  return known.get(id)?.result as Sections[Id];
}

export function measureSections(
  subject: TrafficForms,
  options: SectionOptions,
  progress?: Progress,
): Sections {
  const entries = SECTION_IDS.map((id, i) => {
    progress?.(i / SECTION_IDS.length);
    return [id, measureSection(id, subject, options)];
  });
  return Object.fromEntries(entries) as Sections;
}
