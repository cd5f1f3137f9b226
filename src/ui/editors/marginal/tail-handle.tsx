import { formatNumber } from '../../../core/base/format.ts';
import { roundStep, significant } from '../../../core/numeric/grid.ts';
import { GESTURE } from '../../controls/slider.tsx';
import { placeOf, type Frame } from './frame.ts';

interface TailHandleProps {
  frame: Frame;
  label: string;
  /** The word beside it. */
  caption: 'tail' | 'peak';
  value: number;
  onChange: (value: number) => void;
}

/** About one for every two pixels. */
const MOST_STOPS = 250;

/** A rule across the plot, with a handle that slides over round values. */
export function TailHandle({ frame, label, caption, value, onChange }: TailHandleProps) {
  const { edges, whole } = frame;
  const [start, end] = [edges[0], edges[edges.length - 1]];
  const step = Math.max(roundStep((end - start) / MOST_STOPS), Number(whole));
  const [first, last] = [Math.ceil(start / step), Math.floor(end / step)];
  const across = (x: number) => `${100 * placeOf(frame, x)}%`;
  return (
    <div className={`tail-handle ${caption}`}>
      <i style={{ left: across(value) }}>
        <span aria-hidden>{caption}</span>
      </i>
      <div style={{ left: across(first * step), width: across(start + (last - first) * step) }}>
        <input
          type="range"
          className="slider"
          aria-label={label}
          aria-valuetext={formatNumber(value)}
          min={first}
          max={last}
          value={Math.round(value / step)}
          onChange={(event) => onChange(significant(event.target.valueAsNumber * step, 15))}
          {...GESTURE}
        />
      </div>
    </div>
  );
}
