/** What the timeline says about the place under the pointer, or about the brush while it moves. */
import type { ReactNode } from 'react';
import { formatNumber } from '../../core/base/format.ts';
import type { Stretch } from '../../state/timeline.ts';
import type { Column } from './columns.ts';
import { xOf, type Frame } from './draw.ts';
import { lengthOf } from './stretches.ts';
import { lengthInWords, placeInWords } from './ticks.ts';
import type { Picture } from './use-picture.ts';

/** A burst is pointed at from this many pixels away. */
const REACH = 5;

/** The weightiest burst near a pixel. */
export const burstAt = ({ bursts }: Picture, frame: Frame, x: number) =>
  bursts.find(({ stretch }) => x >= xOf(frame, stretch[0]) - REACH && x <= xOf(frame, stretch[1]) + REACH);

/** It slides along itself as the place moves, so that it never leaves the plot. */
function Box({ x, frame, children }: { x: number; frame: Frame; children: ReactNode }) {
  const share = Math.min(1, Math.max(0, x / frame.width));
  return (
    <div className="timeline-readout" style={{ left: share * frame.width, translate: `${-100 * share}%` }}>
      {children}
    </div>
  );
}

function trafficAt({ outline, unit, fan, length }: Picture, column: Column | null, at: number): string {
  const rate = (value: number) => formatNumber(value * unit.factor);
  const period = fan.find(({ stretch }) => at >= stretch[0] && at < stretch[1]);
  if (period) return `Plan for ${rate(period.high)} ${unit.name}; the best guess is ${rate(period.median)}`;
  if (!column)
    return at < length ? 'Not read: of so large a file, only the window is kept' : 'After the trace';
  const { low, mean, high, closed, unknown, step } = column;
  if (Number.isNaN(mean)) return closed > unknown ? 'Closed' : 'Unknown: the file has no value here';
  const slot = outline.timed ? lengthInWords(outline, step) : 'slot';
  const holes = `${closed > 0 ? ', partly closed' : ''}${unknown > 0 ? ', partly unknown' : ''}`;
  const spread =
    high > low ? ` on average, ${rate(high)} in the busiest ${slot}` : outline.timed ? ` over ${slot}` : '';
  return `${rate(mean)} ${unit.name}${spread}${holes}`;
}

export function HoverReadout({
  picture,
  frame,
  column,
  x,
}: {
  picture: Picture;
  frame: Frame;
  column: Column | null;
  x: number;
}) {
  const pixel = lengthOf(frame.view) / frame.width;
  const at = frame.view[0] + x * pixel;
  const near = burstAt(picture, frame, x);
  const { outline } = picture;
  const slotStart = column && column.step > pixel ? Math.floor(at / column.step) * column.step : at;
  return (
    <>
      <i className="timeline-cursor" style={{ left: x }} />
      <Box x={x} frame={frame}>
        <b>{placeInWords(outline, slotStart, Math.max(pixel, column?.step ?? 0))}</b>
        <span>{trafficAt(picture, column, at)}</span>
        {near && (
          <span className="deciding">
            A burst that decides the capacity: {formatNumber(near.burst.timesMean, 2)} times the mean for{' '}
            {lengthInWords(outline, lengthOf(near.stretch))}. Click to zoom in.
          </span>
        )}
      </Box>
    </>
  );
}

export function BrushReadout({
  picture: { outline },
  frame,
  stretch,
}: {
  picture: Picture;
  frame: Frame;
  stretch: Stretch;
}) {
  const pixel = lengthOf(frame.view) / frame.width;
  return (
    <Box x={xOf(frame, (stretch[0] + stretch[1]) / 2)} frame={frame}>
      <b>{lengthInWords(outline, lengthOf(stretch))}</b>
      <span>{stretch.map((at) => placeInWords(outline, at, pixel)).join(' to ')}</span>
    </Box>
  );
}
