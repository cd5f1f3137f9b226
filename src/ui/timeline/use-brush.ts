/** The brush while it is being changed. It becomes the window, in one step, when the pointer lifts or the keys rest. */
import { useEffect, useRef, useState } from 'react';
import { clamp } from '../../core/numeric/bounds.ts';
import { setWindow, type Stretch } from '../../state/timeline.ts';
import { lengthOf, shifted, snapped, windowOver } from './stretches.ts';
import type { Picture } from './use-picture.ts';

export type Grip = 'from' | 'to' | 'both';

/** Longer than the pause between a held key's repeats. */
const KEY_PAUSE_MS = 450;

/** `pixel` is the length of one on the trace. */
export function useBrush(picture: Picture, pixel: number) {
  const { outline, length, window } = picture;
  const [draft, setDraft] = useState<Stretch | null>(null);
  /** A draft that has not been sent yet, and the timer that will send it. */
  const unsent = useRef<{ stretch: Stretch; timer?: ReturnType<typeof setTimeout> } | null>(null);
  useEffect(() => () => clearTimeout(unsent.current?.timer), []);

  const snap = (at: number) =>
    at <= 0 || at >= length ? clamp(at, 0, length) : clamp(snapped(outline, at, pixel), 0, length);

  function hold(stretch: Stretch | null): void {
    clearTimeout(unsent.current?.timer);
    unsent.current = stretch && { stretch };
    setDraft(stretch);
  }

  async function commit(): Promise<void> {
    if (!unsent.current) return;
    const { stretch, timer } = unsent.current;
    clearTimeout(timer);
    unsent.current = null;
    // The draft stays on screen until the trace has been measured in it.
    if (lengthOf(stretch) > 0) await setWindow(windowOver(stretch, outline, length));
    setDraft((latest) => (latest === stretch ? null : latest));
  }

  return {
    stretch: draft ?? window,
    changing: draft !== null,
    commit,
    cancel: () => hold(null),
    /** From a place that stays as it is to one that is rounded, in either order. */
    span(fixed: number, at: number): void {
      hold([Math.min(fixed, snap(at)), Math.max(fixed, snap(at))]);
    },
    move(stretch: Stretch, by: number): void {
      hold(shifted(stretch, snap(stretch[0] + by) - stretch[0], [0, length]));
    },
    snap,
    commitSoon(): void {
      if (unsent.current) unsent.current.timer = setTimeout(() => void commit(), KEY_PAUSE_MS);
    },
  };
}

export type Brush = ReturnType<typeof useBrush>;
