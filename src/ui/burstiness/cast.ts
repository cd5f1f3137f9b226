import { useMemo } from 'react';
import type { SectionId, Sections } from '../../core/measure/burstiness/sections.ts';
import { isGiven, type OrReason, type Plot } from '../../core/measure/burstiness/traffic-forms.ts';
import { useBurstiness, type Lead } from '../../state/burstiness.ts';
import type { Figure, Line } from '../chart/figure.ts';
import type { DrawnSeries } from '../sheets/member.ts';
import { usePalette } from '../theme.ts';
import { useModelLooks } from '../use-model-looks.ts';

/** Everyone who is drawn in a section. The first is the trace, or the model that stands in for it. */
export function useCast<Id extends SectionId>(id: Id, lead: Lead): DrawnSeries<Sections[Id]>[] {
  const models = useBurstiness((state) => state.models);
  const looks = useModelLooks();
  const palette = usePalette();
  return useMemo(() => {
    const trace = {
      key: 'data',
      name: 'Trace',
      colour: palette.trace,
      isTrace: true,
      moving: false,
      result: lead.sections[id],
    };
    const others = looks
      .toSorted((a, b) => Number(b.id === lead.modelId) - Number(a.id === lead.modelId))
      .flatMap((look) => {
        const moving = models[look.id]?.draft ?? false;
        const result =
          look.id === lead.modelId && !moving ? lead.sections[id] : models[look.id]?.sections[id];
        const member = {
          key: `model${look.id}`,
          name: look.name,
          colour: palette.models[look.colour],
          isTrace: false,
          moving,
        };
        return result ? [{ ...member, result: result as Sections[Id] }] : [];
      });
    return lead.modelId === null ? [trace, ...others] : others;
  }, [id, lead, models, looks, palette]);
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
 * A figure with a line for each member that has one. What the first member cannot give is drawn for nobody, and
 * its reason is shown instead. `factor` takes x to the axis' unit.
 */
export function overlay<T>(
  cast: DrawnSeries<T>[],
  pick: (result: T) => OrReason<Plot>,
  figure: Omit<Figure, 'lines'>,
  factor = 1,
): Figure {
  const plots = cast.map(({ result }) => pick(result));
  if (plots.length === 0 || !isGiven(plots[0])) {
    return {
      ...figure,
      lines: [],
      empty: plots.length > 0 ? `Not available: ${reasonOf(plots[0])}.` : 'No model is on show.',
    };
  }
  const lines = cast.flatMap((member, i) => {
    const plot = plots[i];
    return isGiven(plot) ? [lineOf(member, plot, factor)] : [];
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
