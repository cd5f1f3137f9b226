import { useState } from 'react';
import type { NumberControl } from '../../core/models/family.ts';
import { clamp } from '../../core/numeric/bounds.ts';
import { significant } from '../../core/numeric/grid.ts';
import { beginGesture, continueKeyGesture, endGesture } from '../../state/workspace.ts';

export interface SliderScale extends Pick<NumberControl, 'scale' | 'range' | 'zero' | 'whole'> {
  unit?: string;
  /** The range is worked out from the value, so a new one is taken up only when the value has left the old. */
  followsValue?: boolean;
}

interface SliderProps extends SliderScale {
  label: string;
  value: number;
  onChange: (value: number) => void;
}

/** About one for each pixel of a slider in the rail. */
const STOPS = 200;
/** Enough to tell neighbouring stops apart, and few enough to read during a drag. */
const DIGITS = 3;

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

/**
 * A range input whose stops are evenly spaced in the value, or in its logarithm. With f the identity or ln,
 *
 *     f(value) = f(low) + (f(high) − f(low)) × stop / STOPS
 *
 * so the middle of a logarithmic slider from 1 to 100 is 10. A value outside the range puts the thumb at that end.
 */
export function Slider(props: SliderProps) {
  const { label, scale, range: suggested, zero, whole, unit = '', value, onChange } = props;
  // The suggested range follows the value. Keeping the old one while it still fits keeps the thumb still.
  const [range, setRange] = useState(suggested);
  const fits = ([low, high]: [number, number]) => (value >= low && value <= high) || (zero && value === 0);
  if (!fits(range) && fits(suggested)) setRange(suggested);

  const [warp, unwarp] = scale === 'log' ? [Math.log, Math.exp] : [(x: number) => x, (x: number) => x];
  const [low, high] = range.map((end) => warp(end));
  const valueAt = (stop: number) => {
    const exact = unwarp(low + ((high - low) * stop) / STOPS);
    return zero && stop === 0 ? 0 : whole ? Math.round(exact) : significant(exact, DIGITS);
  };
  const stop = Math.round(clamp((warp(value) - low) / (high - low), 0, 1) * STOPS);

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
      onChange={(event) => move(event.target.valueAsNumber)}
      {...GESTURE}
    />
  );
}
