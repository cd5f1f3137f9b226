import { useMemo } from 'react';
import { COMPARED_NAME } from '../../state/compared.ts';
import type { SourceId } from '../../state/queue.ts';
import { usePalette } from '../theme.ts';
import { useModelLooks } from '../use-model-looks.ts';

/** The trace or a model as charts and tables show it, with its result. */
export interface DrawnSeries<T> {
  key: string;
  name: string;
  colour: string;
  /** Measured traffic: the main trace or the compared one. */
  isTrace: boolean;
  /** A draft, which is drawn on the canvas until the gesture ends. */
  moving: boolean;
  result: T;
}

/** Gives each result its source's name and colour. The result of a model that has gone is left out. */
export function useSeries<T>(
  results: { sourceId: SourceId; draft: boolean; result: T }[],
  baselineName = '',
): DrawnSeries<T>[] {
  const looks = useModelLooks();
  const palette = usePalette();
  return useMemo(
    () =>
      results.flatMap(({ sourceId, draft: moving, result }) => {
        const drawn = {
          key: `of${sourceId}x`,
          isTrace: sourceId === 'trace' || sourceId === 'compared',
          moving,
          result,
        };
        if (sourceId === 'trace') return { ...drawn, name: 'Trace', colour: palette.trace };
        if (sourceId === 'compared') return { ...drawn, name: COMPARED_NAME, colour: palette.compared };
        if (sourceId === 'baseline') return { ...drawn, name: baselineName, colour: palette.baseline };
        const look = looks.find(({ id }) => id === sourceId);
        return look ? { ...drawn, name: look.name, colour: palette.models[look.colour] } : [];
      }),
    [results, baselineName, looks, palette],
  );
}
