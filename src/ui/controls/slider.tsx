import { useState } from 'react';
import type { NumberControl } from '../../core/models/family.ts';
import { significant } from '../../core/numeric/grid.ts';
import { beginGesture, continueKeyGesture, endGesture } from '../../state/workspace.ts';

interface SliderProps extends Pick<NumberControl, 'label' | 'scale' | 'range' | 'zero' | 'whole' | 'unit'> {
  value: number;
  disabled?: boolean;
  onChange: (value: number) => void;
}

const STOPS = 200;

/** Handlers that make a drag of a range input, or a run of key presses, one gesture. */
export const GESTURE = {
  onPointerDown() {
    beginGesture();
    const done = new AbortController();
    const release = () => {
      done.abort();
      endGesture();
    };
    for (const type of ['pointerup', 'pointercancel'])
      addEventListener(type, release, { signal: done.signal });
  },
  onKeyDown: ({ key }: { key: string }) => /^(Arrow|Page|Home|End)/.test(key) && continueKeyGesture(),
};

export function Slider({
  label,
  scale,
  range: suggested,
  zero,
  whole,
  unit,
  value,
  disabled,
  onChange,
}: SliderProps) {
  // The suggested range follows the value. Keeping the old one while it still fits keeps the thumb still.
  const [range, setRange] = useState(suggested);
  const fits = ([low, high]: [number, number]) => (value >= low && value <= high) || (zero && value === 0);
  if (!fits(range) && fits(suggested)) setRange(suggested);

  const [warp, unwarp] = scale === 'log' ? [Math.log, Math.exp] : [(x: number) => x, (x: number) => x];
  const [low, high] = range.map((end) => warp(end));
  const valueAt = (stop: number) => {
    const exact = unwarp(low + ((high - low) * stop) / STOPS);
    return zero && stop === 0 ? 0 : whole ? Math.round(exact) : significant(exact, 3);
  };
  const stop = Math.round(Math.min(1, Math.max(0, (warp(value) - low) / (high - low))) * STOPS);

  const move = (to: number) => {
    // Whole values span several stops at the low end; an arrow key must still reach the next one.
    const direction = Math.abs(to - stop) === 1 ? to - stop : 0;
    while (direction && valueAt(to) === value && to > 0 && to < STOPS) to += direction;
    onChange(valueAt(to));
  };
  return (
    <input
      type="range"
      className="slider"
      aria-label={`${label}, slider`}
      aria-valuetext={`${value} ${unit}`.trim()}
      max={STOPS}
      value={stop}
      disabled={disabled}
      onChange={(event) => move(event.target.valueAsNumber)}
      {...GESTURE}
    />
  );
}
