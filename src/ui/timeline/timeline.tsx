/** The whole trace across the top of the page, with the brush that is its window. */
import { useLayoutEffect, useMemo, useRef, type KeyboardEvent } from 'react';
import { formatShort } from '../../core/base/format.ts';
import { clamp } from '../../core/numeric/bounds.ts';
import { setWindow, useDetail, useZoom } from '../../state/timeline.ts';
import { usePalette } from '../theme.ts';
import { useSize } from '../use-size.ts';
import { columnsOver } from './columns.ts';
import { draw, rangeOf, rateTicks, yOf, type Frame } from './draw.ts';
import { BrushGrips, Dates } from './grips.tsx';
import { BrushReadout, burstAt, HoverReadout } from './readout.tsx';
import { lengthOf } from './stretches.ts';
import { ticksOver } from './ticks.ts';
import { useBrush } from './use-brush.ts';
import type { Picture } from './use-picture.ts';
import { usePointers } from './use-pointers.ts';
import { showWhole, viewOf, zoom, ZOOM_STEP, zoomTo } from './zoom.ts';

/** In pixels. */
const PLOT_HEIGHT = 62;
const ROOM_FOR_A_DATE = 92;

function Scale({ picture: { unit, need }, frame }: { picture: Picture; frame: Frame }) {
  return (
    <div className="timeline-scale" aria-hidden>
      {rateTicks(frame.range, unit.factor).map((rate) => (
        <span key={rate} style={{ top: yOf(frame, rate / unit.factor) }}>
          {formatShort(rate)}
        </span>
      ))}
      <b>
        {unit.name}
        {need !== null && need > frame.range[1] && <em> (the need lies above this scale)</em>}
      </b>
    </div>
  );
}

export function Timeline({ picture }: { picture: Picture }) {
  const [plot, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const width = Math.max(1, useSize(plot).width);
  const zoomed = useZoom(({ stretch }) => stretch);
  const { results, pending } = useDetail();
  const detail = results.only;
  const palette = usePalette();

  const { frame, ...content } = useMemo(() => {
    const view = viewOf(picture, zoomed);
    const columns = columnsOver(view, width, picture.outline.whole, detail);
    const ticks = ticksOver(picture.outline, view, Math.max(3, width / ROOM_FOR_A_DATE));
    return {
      columns,
      ticks,
      frame: { width, height: PLOT_HEIGHT, view, range: rangeOf(columns, picture, view) },
    };
  }, [picture, zoomed, detail, width]);
  const { columns, ticks } = content;
  useLayoutEffect(() => {
    if (canvas.current) draw(canvas.current, frame, { picture, columns, ticks }, palette);
  }, [canvas, frame, picture, columns, ticks, palette]);

  const brush = useBrush(picture, lengthOf(frame.view) / width);
  const { hover, abandon, handlers } = usePointers(plot, picture, brush, (x) => {
    const near = burstAt(picture, frame, x);
    if (near) zoomTo(picture, near.stretch);
  });

  function onKeyDown(event: KeyboardEvent): void {
    const zoomIn = () => zoom(picture, 1 / ZOOM_STEP);
    const forget = () => {
      abandon();
      brush.cancel();
    };
    const clear = () => {
      forget();
      // The brush's body goes with the window, and would take the focus with it.
      plot.current?.querySelector<HTMLElement>('[data-part=from]')?.focus();
      void setWindow({});
    };
    const actions: Partial<Record<string, () => void>> = {
      '+': zoomIn,
      '=': zoomIn,
      '-': () => zoom(picture, ZOOM_STEP),
      '0': showWhole,
      Enter: () => void brush.commit(),
      Escape: forget,
      Delete: clear,
      Backspace: clear,
    };
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  const listeners = { ...handlers, onKeyDown, tabIndex: -1 };
  return (
    <div ref={plot} className="timeline-plot" aria-busy={brush.changing || pending} {...listeners}>
      <canvas ref={canvas} style={{ height: PLOT_HEIGHT }} aria-hidden />
      <Dates picture={picture} frame={frame} ticks={ticks} />
      <BrushGrips picture={picture} frame={frame} brush={brush} />
      <Scale picture={picture} frame={frame} />
      {brush.changing && brush.stretch ? (
        <BrushReadout picture={picture} frame={frame} stretch={brush.stretch} />
      ) : (
        hover !== null && (
          <HoverReadout
            picture={picture}
            frame={frame}
            column={columns[Math.floor(hover)] ?? null}
            x={clamp(hover, 0, width)}
          />
        )
      )}
    </div>
  );
}
