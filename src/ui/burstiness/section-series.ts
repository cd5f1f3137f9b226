import { useMemo } from 'react';
import { BURSTINESS_INPUTS } from '../../core/measure/burstiness/inputs.ts';
import type { SectionId, Sections } from '../../core/measure/burstiness/sections.ts';
import { isGiven, type OrReason, type Plot } from '../../core/measure/burstiness/traffic-forms.ts';
import {
  editSettings,
  useComparedMeasures,
  useModelMeasures,
  type ReferenceMeasures,
  type Settings,
} from '../../state/burstiness.ts';
import { axisIn, type Axis, type Figure, type Line } from '../chart/figure.ts';
import { guideLine, lineOf, MODEL_WIDTH, TRACE_WIDTH } from '../chart/lines.ts';
import { useSeries, type DrawnSeries } from '../sheets/series.ts';
import { useModelLooks } from '../use-model-looks.ts';

/** All that is drawn in a section. The first is the reference: the trace, or the model that stands in for it. */
export function useSectionSeries<Id extends SectionId>(id: Id, reference: ReferenceMeasures) {
  const models = useModelMeasures((state) => state.results);
  const compared = useComparedMeasures((state) => state.results.only);
  const looks = useModelLooks();
  const results = useMemo(() => {
    const others = looks.map((look) => look.id).filter((each) => each !== reference.modelId);
    return [reference.modelId ?? ('trace' as const), 'compared' as const, ...others].flatMap(
      (sourceId, i) => {
        const model = typeof sourceId === 'number' ? models[sourceId] : undefined;
        const draft = model?.draft ?? false;
        const result = (i === 0 && !draft ? reference : sourceId === 'compared' ? compared : model)?.sections[
          id
        ];
        return result ? [{ sourceId, draft, result: result as Sections[Id] }] : [];
      },
    );
  }, [id, reference, compared, models, looks]);
  return useSeries(results);
}

/** `factor` takes a measure's x, such as a length in slots, to the axis' unit. */
type ScaledAxis = Axis & { factor?: number };
export type SectionFigure = Figure & { x: ScaledAxis };

export const placedOn = ({ factor = 1 }: ScaledAxis, { x, y }: Plot) => ({
  x: x.map((at) => at * factor),
  y,
});

export function seriesLine(drawn: DrawnSeries<unknown>, plot: Plot, axis?: ScaledAxis): Line {
  const { key, name, colour, isTrace, moving } = drawn;
  const line = lineOf(name, colour, axis ? placedOn(axis, plot) : plot, isTrace ? TRACE_WIDTH : MODEL_WIDTH);
  return { ...line, key, moving, ...(!isTrace && !plot.exact && { note: 'simulated' }) };
}

/**
 * A figure with a line for each series that has one. What the first series cannot give is drawn for nobody, and
 * its reason is shown instead.
 */
export function overlay<T>(
  series: DrawnSeries<T>[],
  pick: (result: T) => OrReason<Plot>,
  figure: Omit<SectionFigure, 'lines'>,
): SectionFigure {
  const plots = series.map(({ result }) => pick(result));
  if (plots.length === 0 || !isGiven(plots[0])) {
    const empty = plots.length > 0 ? `Not available: ${reasonOf(plots[0])}.` : 'No model is on show.';
    return { ...figure, lines: [], empty };
  }
  const lines = series.flatMap((drawn, i) => {
    const plot = plots[i];
    return isGiven(plot) ? [seriesLine(drawn, plot, figure.x)] : [];
  });
  return { ...figure, lines };
}

export const reasonOf = (result: OrReason<object>) => ('reason' in result ? result.reason : '');

/** Adds a dashed line to compare with, unless there is nothing to compare. */
export function withGuide(
  figure: SectionFigure,
  name: string,
  colour: string,
  plot: OrReason<Plot>,
): SectionFigure {
  if (figure.lines.length === 0 || !isGiven(plot)) return figure;
  return { ...figure, lines: [...figure.lines, guideLine(name, colour, placedOn(figure.x, plot))] };
}

/** An axis of lengths in slots: of durations where the slot is known. */
export function lengthAxis(title: string, slot: number | null, steps = 'slots', log = true) {
  return { ...axisIn(title, slot === null ? steps : 's', log), factor: slot ?? 1 };
}

/** What joins a setting's control to its description and to the workspace. */
export function boundTo<Key extends keyof typeof BURSTINESS_INPUTS>(key: Key, value: Settings[Key]) {
  const onChange = (next: Settings[Key]) => editSettings({ [key]: next });
  return { input: BURSTINESS_INPUTS[key], value, onChange };
}

/** What the view gives each of its sections. */
export interface SectionProps {
  reference: ReferenceMeasures;
  settings: Settings;
  /** The open section, which may be one under the tab's "More". */
  section: SectionId;
}
