import { clamp } from '../../core/numeric/bounds.ts';
import { MARGIN } from './figure.ts';

type Range = [number, number];

interface RangeBrushProps {
  label: string;
  /** The ends of the chart's logarithmic axis. */
  axis: Range;
  value: Range;
  say: (value: number) => string;
  onMove: (range: Range) => void;
  /** The pointer or the key has lifted. */
  onCommit: () => void;
}

/** Evenly spaced in the logarithm: about ten for each decade of a long trace. */
const STOPS = 60;
/** The handles stay this many stops apart. */
const APART = 3;

/** Two handles under a chart's axis that choose a stretch of it, shaded on the plot above. */
export function RangeBrush({
  label,
  axis: [low, high],
  value: range,
  say,
  onMove,
  onCommit,
}: RangeBrushProps) {
  const stops = range.map((end) => STOPS * clamp(Math.log(end / low) / Math.log(high / low), 0, 1));

  const move = (end: number, stop: number) => {
    const kept = end === 0 ? Math.min(stop, stops[1] - APART) : Math.max(stop, stops[0] + APART);
    onMove(range.with(end, low * (high / low) ** (clamp(kept, 0, STOPS) / STOPS)) as Range);
  };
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
          onPointerUp={onCommit}
          onKeyUp={onCommit}
          onBlur={onCommit}
        />
      ))}
    </div>
  );
}
