import { useMemo } from 'react';
import { BURSTINESS_INPUTS } from '../../core/measure/burstiness/inputs.ts';
import type { SectionId, Sections } from '../../core/measure/burstiness/sections.ts';
import { isGiven, type OrReason, type Plot } from '../../core/measure/burstiness/traffic-forms.ts';
import {
  editSettings,
  useModelMeasures,
  type ReferenceMeasures,
  type Settings,
} from '../../state/burstiness.ts';
import type { Figure, Line } from '../chart/figure.ts';
import { useSeries, type DrawnSeries } from '../sheets/series.ts';
import { useModelLooks } from '../use-model-looks.ts';

/** All that is drawn in a section. The first is the reference: the trace, or the model that stands in for it. */
export function useSectionSeries<Id extends SectionId>(id: Id, reference: ReferenceMeasures) {
  const models = useModelMeasures((state) => state.results);
  const looks = useModelLooks();
  const results = useMemo(() => {
    const others = looks.map((look) => look.id).filter((each) => each !== reference.modelId);
    return [reference.modelId ?? ('trace' as const), ...others].flatMap((sourceId, i) => {
      const model = sourceId === 'trace' ? undefined : models[sourceId];
      const draft = model?.draft ?? false;
      const result = i === 0 && !draft ? reference.sections[id] : model?.sections[id];
      return result ? [{ sourceId, draft, result: result as Sections[Id] }] : [];
    });
  }, [id, reference, models, looks]);
  return useSeries(results);
}

export function lineOf<T>(
  { key, name, colour, isTrace, moving }: DrawnSeries<T>,
  { x, y, exact }: Plot,
  factor = 1,
): Line {
  const note = !isTrace && !exact && { note: 'simulated' };
  return { key, name, colour, moving, width: isTrace ? 2.6 : 1.7, x: x.map((at) => at * factor), y, ...note };
}

/**
 * A figure with a line for each series that has one. What the first series cannot give is drawn for nobody, and
 * its reason is shown instead. `factor` takes x to the axis' unit.
 */
export function overlay<T>(
  series: DrawnSeries<T>[],
  pick: (result: T) => OrReason<Plot>,
  figure: Omit<Figure, 'lines'>,
  factor = 1,
): Figure {
  const plots = series.map(({ result }) => pick(result));
  if (plots.length === 0 || !isGiven(plots[0])) {
    return {
      ...figure,
      lines: [],
      empty: plots.length > 0 ? `Not available: ${reasonOf(plots[0])}.` : 'No model is on show.',
    };
  }
  const lines = series.flatMap((drawn, i) => {
    const plot = plots[i];
    return isGiven(plot) ? [lineOf(drawn, plot, factor)] : [];
  });
  return { ...figure, lines };
}

export const reasonOf = (result: OrReason<object>) => ('reason' in result ? result.reason : '');

/** Adds dashed lines to compare with, unless there is nothing to compare. */
export function withGuides(
  figure: Figure,
  ...guides: Pick<Line, 'key' | 'name' | 'colour' | 'x' | 'y'>[]
): Figure {
  return figure.lines.length > 0
    ? {
        ...figure,
        lines: [
          ...figure.lines,
          ...guides.map((guide) => ({ ...guide, width: 1.3, style: 'dashed' as const })),
        ],
      }
    : figure;
}

/** An axis of lengths in slots: in seconds where the slot is known. */
export function lengthAxis(title: string, slot: number | null, steps = 'slots', log = true) {
  return { x: { title: `${title} (${slot === null ? steps : 's'})`, log }, factor: slot ?? 1 };
}

/** What joins a setting's control to its description and to the workspace. */
export function boundTo<Key extends keyof typeof BURSTINESS_INPUTS>(key: Key, value: Settings[Key]) {
  const onChange = (next: Settings[Key]) => editSettings({ [key]: next });
  return { input: BURSTINESS_INPUTS[key], value, onChange };
}
