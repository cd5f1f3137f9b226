import { useMemo } from 'react';
import { useShallow } from 'zustand/shallow';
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
    useShallow(
      ({
        document: {
          view: { selected: _, ...rest },
        },
      }) => rest,
    ),
  );
  const looks = useModelLooks();
  const drawn = useCurves((curves) => curves.drawn);
  const palette = usePalette();
  return useMemo(() => {
    const models = looks.filter(({ id }) => id in drawn).map((model) => ({ model, drawn: drawn[model.id] }));
    return quantity && { quantity, summary, head, models, view, palette };
  }, [quantity, summary, head, looks, drawn, view, palette]);
}
