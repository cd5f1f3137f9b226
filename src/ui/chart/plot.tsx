/** The drawing of a chart, which tells its values at the pointer and zooms to a box that the mouse drags. */
import { memo, useLayoutEffect, useRef, useState, type PointerEvent } from 'react';
import { clamp } from '../../core/numeric/bounds.ts';
import type { Palette } from '../theme.ts';
import { drawFigure } from './draw.ts';
import type { Figure } from './figure.ts';
import type { Frame, Ranges } from './frame.ts';
import { readingsAt } from './readings.ts';

interface PlotProps {
  figure: Figure;
  /** The keys of the lines that are moving on the canvas, with spaces between. Here they stay where they were, faded. */
  ghosts: string;
  ranges: Ranges;
  frame: Frame;
  palette: Palette;
  width: number;
  height: number;
  /** Takes the new ranges, or null for the whole figure. Without it the chart cannot be zoomed. */
  onZoom?: (ranges: Ranges | null) => void;
}

type Point = { x: number; y: number };

/** In pixels. A box that is thinner than this zooms only the other axis. */
const THINNEST = 10;

/** The box between two corners, or null if it is too small to be meant. */
function boxOf(a: Point, b: Point, frame: Frame) {
  const [wide, high] = [Math.abs(a.x - b.x) >= THINNEST, Math.abs(a.y - b.y) >= THINNEST];
  if (!wide && !high) return null;
  const [left, right] = wide ? [Math.min(a.x, b.x), Math.max(a.x, b.x)] : [frame.left, frame.right];
  const [top, bottom] = high ? [Math.min(a.y, b.y), Math.max(a.y, b.y)] : [frame.top, frame.bottom];
  return { left, right, top, bottom };
}

/** The part of a range that lies between two shares of it. A range that is near the last digits of its ends stays. */
function partOf([low, high]: number[], ...shares: number[]): number[] {
  return high - low < 1e-9 * Math.max(-low, high)
    ? [low, high]
    : shares.map((share) => low + share * (high - low));
}

export const Plot = memo(function Plot({
  figure,
  ghosts,
  ranges,
  frame,
  palette,
  width,
  height,
  onZoom,
}: PlotProps) {
  const drawing = useRef<HTMLDivElement>(null);
  const [pointer, setPointer] = useState<Point | null>(null);
  const [corner, setCorner] = useState<Point | null>(null);
  useLayoutEffect(() => {
    // The figure and its frame stay on the element, for whatever reads the page, such as its tests.
    if (drawing.current)
      Object.assign(drawing.current, {
        figure,
        frame,
        ranges,
        innerHTML: drawFigure(figure, ranges, { palette, width, height }),
      });
    const faded = ghosts
      .split(' ')
      .flatMap((key) => [...(drawing.current?.getElementsByClassName(`line-${key}`) ?? [])]);
    for (const line of faded) line.classList.add('ghost-line');
  }, [figure, ghosts, ranges, frame, palette, width, height]);

  const { left, right, top, bottom } = frame;
  const placeOf = ({ clientX, clientY, currentTarget }: PointerEvent): Point => {
    const { x, y } = currentTarget.getBoundingClientRect();
    return { x: clamp(clientX - x, left, right), y: clamp(clientY - y, top, bottom) };
  };
  const press = (event: PointerEvent) => {
    setPointer(placeOf(event));
    // A finger on a chart scrolls the page.
    if (!onZoom || event.pointerType === 'touch' || event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    setCorner(placeOf(event));
  };
  const release = (event: PointerEvent) => {
    const chosen = corner && boxOf(corner, placeOf(event), frame);
    setCorner(null);
    if (!chosen) return;
    onZoom?.({
      x: partOf(ranges.x, ...[chosen.left, chosen.right].map((x) => (x - left) / (right - left))),
      y: partOf(ranges.y, ...[chosen.bottom, chosen.top].map((y) => (bottom - y) / (bottom - top))),
    });
  };
  const box = corner && pointer && boxOf(corner, pointer, frame);
  const readings = pointer && !box ? readingsAt(figure, frame, pointer.x) : [];
  return (
    <>
      <div
        ref={drawing}
        className={onZoom ? 'plot zoomable' : 'plot'}
        role="presentation"
        onPointerDown={press}
        onPointerMove={(event) => setPointer(placeOf(event))}
        onPointerUp={release}
        onPointerCancel={() => setCorner(null)}
        onPointerLeave={() => setPointer(null)}
        onDoubleClick={() => onZoom?.(null)}
      />
      {box && (
        <i
          className="zoom-box"
          style={{ left: box.left, top: box.top, width: box.right - box.left, height: box.bottom - box.top }}
        />
      )}
      {pointer && readings.length > 0 && (
        <div className="readings" aria-hidden style={{ left: pointer.x, top, height: bottom - top }}>
          <ul
            style={
              pointer.x > width / 2
                ? { right: 8, maxWidth: pointer.x - 14 }
                : { left: 8, maxWidth: width - pointer.x - 14 }
            }
          >
            {readings.map(({ line, text }) => (
              <li key={line.key}>
                <i style={{ background: line.colour }} />
                <span>{line.name}</span> <b>{text}</b>
              </li>
            ))}
          </ul>
        </div>
      )}
    </>
  );
});
