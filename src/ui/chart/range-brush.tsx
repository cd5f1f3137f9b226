import { useState } from 'react';
import { clamp } from '../../core/numeric/bounds.ts';
import { MARGIN } from './figure.ts';

type Range = [number, number];

interface RangeBrushProps {
  label: string;
  /** The ends of the chart's logarithmic axis. */
  axis: Range;
  value: Range;
  say: (value: number) => string;
  onCommit: (range: Range) => void;
}

/** Evenly spaced in the logarithm: about ten for each decade of a long trace. */
const STOPS = 60;
/** The handles stay this many stops apart. */
const APART = 3;

/** Two handles under a chart's axis that choose a stretch of it, shaded on the plot above. */
export function RangeBrush({ label, axis: [low, high], value, say, onCommit }: RangeBrushProps) {
  const [held, setHeld] = useState<{ range: Range; over: string } | null>(null);
  if (held && held.over !== String(value)) setHeld(null);
  const range = held?.range ?? value;
  const stops = range.map((end) => STOPS * clamp(Math.log(end / low) / Math.log(high / low), 0, 1));

  const move = (end: number, stop: number) => {
    const kept = end === 0 ? Math.min(stop, stops[1] - APART) : Math.max(stop, stops[0] + APART);
    setHeld({
      range: range.with(end, low * (high / low) ** (clamp(kept, 0, STOPS) / STOPS)) as Range,
      over: String(value),
    });
  };
  const commit = () => held && onCommit(held.range);
  return (
    <div className="brush" style={{ left: MARGIN.l, right: MARGIN.r, top: MARGIN.t, bottom: MARGIN.b }}>
      <i style={{ left: `${(100 * stops[0]) / STOPS}%`, right: `${100 - (100 * stops[1]) / STOPS}%` }} />
      {['from', 'to'].map((name, end) => (
        <input
          key={name}
          type="range"
          className="slider"
          aria-label={`${label}: ${name}`}
          aria-valuetext={say(range[end])}
          max={STOPS}
          value={Math.round(stops[end])}
          onChange={(event) => move(end, event.target.valueAsNumber)}
          onPointerUp={commit}
          onKeyUp={commit}
          onBlur={commit}
        />
      ))}
    </div>
  );
}
