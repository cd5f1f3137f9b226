import { useMemo } from 'react';
import { useShallow } from 'zustand/shallow';
import { useDrawnCompared } from '../../state/compared.ts';
import { useCurves } from '../../state/curves.ts';
import { shownQuantity, shownSummary, useWorkspace } from '../../state/workspace.ts';
import { usePalette } from '../theme.ts';
import { useModelLooks } from '../use-model-looks.ts';
import type { Scene } from './figures.ts';

/** The scene changes when curves arrive, not when parameters do, so an edit alone redraws nothing. */
export function useScene(): Scene | null {
  const summary = useWorkspace(shownSummary);
  const quantity = useWorkspace(shownQuantity);
  const head = useWorkspace(({ trace }) => trace?.analysis?.head ?? null);
  const view = useWorkspace(
    useShallow(({ document: { view, inputs } }) => ({
      pathLength: view.pathLength,
      flipped: view.flipped,
      lags: inputs.lags,
    })),
  );
  const looks = useModelLooks();
  const results = useCurves((curves) => curves.results);
  const compared = useDrawnCompared()?.trace.analysis;
  const palette = usePalette();
  return useMemo(() => {
    const models = looks.flatMap((model) => {
      const drawn = results[model.id];
      return drawn ? [{ model, drawn }] : [];
    });
    return quantity && { quantity, summary, head, compared, models, view, palette };
  }, [quantity, summary, head, compared, looks, results, view, palette]);
}
