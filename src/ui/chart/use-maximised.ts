import { useCallback, useLayoutEffect, useState, type RefObject } from 'react';

/**
 * Lifts an element over the page as a popover, which gives it Escape and a click outside to return. The element needs
 * the `popover` attribute while it is maximised. It also returns when the focus moves to what it covers.
 */
export function useMaximised(ref: RefObject<HTMLElement | null>): [boolean, () => void] {
  const [maximised, setMaximised] = useState(false);
  useLayoutEffect(() => {
    const element = ref.current;
    if (!maximised || !element) return undefined;
    const listening = new AbortController();
    const { signal } = listening;
    const restoreIf = (wanted: boolean) => wanted && setMaximised(false);
    element.addEventListener('toggle', ({ newState }) => restoreIf(newState === 'closed'), { signal });
    addEventListener('focusin', () => restoreIf(!element.contains(document.activeElement)), { signal });
    element.showPopover();
    return () => listening.abort();
  }, [maximised, ref]);
  return [maximised, useCallback(() => setMaximised((was) => !was), [])];
}
