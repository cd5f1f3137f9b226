import { useEffect, useEffectEvent, useState } from 'react';
import { useGesture } from '../state/workspace.ts';

const PAUSE_MS = 200;

/**
 * For text that follows a drag: the value, renewed only a few times a second while it lasts. Laying text out
 * in every frame would hold up the curves. The value must stay the same object until it changes.
 */
export function usePaced<T>(value: T): T {
  const dragging = useGesture((gesture) => gesture.dragging);
  const [held, hold] = useState(value);
  if (!dragging && held !== value) hold(value);
  const renew = useEffectEvent(() => hold(value));
  useEffect(() => {
    if (!dragging) return undefined;
    const timer = setInterval(() => renew(), PAUSE_MS);
    return () => clearInterval(timer);
  }, [dragging]);
  return dragging ? held : value;
}
