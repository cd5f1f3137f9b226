import { useEffect, useRef, useState, type KeyboardEvent, type PointerEvent } from 'react';
import { formatFixed } from '../../core/base/format.ts';
import type { WorkspaceModel } from '../../core/document/schema.ts';
import type { Tes } from '../../core/models/families/histogram/tes/schema.ts';
import { clamp } from '../../core/numeric/bounds.ts';
import { startPull, usePull, type Point } from '../../state/pull.ts';
import { KEY_PAUSE_MS, selectedModel, useGesture, useWorkspace } from '../../state/workspace.ts';
import type { Line } from '../chart/figure.ts';
import type { Frame } from '../chart/frame.ts';
import './curve-grip.css';

/** A press must travel this many pixels before it edits, so that a click changes nothing. */
const SLACK = 3;
/** The correlation that one press of an arrow key adds. */
const KEY_STEP = 0.01;
/** Shift multiplies a key's move by this. */
const STRIDE = 5;
/** The handle starts at this share of the lags on show. */
const FIRST_PLACE = 0.2;
/** In pixels, for the handle's label. */
const LABEL_ROOM = 150;

/** On a curve that zigzags from lag to lag, a slip of the hand to one side would ask for a wholly different model. */
function zigzags({ params }: WorkspaceModel): boolean {
  const { cycle, sign, stitching } = params as Tes;
  return cycle !== undefined || (sign === '-' && stitching !== 0.5);
}

/** Makes the selected TES model's autocorrelation, which is `line`, draggable anywhere, and gives it a handle. */
export function CurveGrip({ line, frame }: { line: Line; frame: Frame }) {
  const { left, right, top, bottom, toX, toY, fromX, fromY } = frame;
  const model = useWorkspace(selectedModel);
  const { pulling, shortfall } = usePull();
  const dragging = useGesture((gesture) => gesture.dragging);
  const [chosen, choose] = useState<number>();
  const [asked, setAsked] = useState<Point>();
  const pull = useRef<ReturnType<typeof startPull>>(null);
  const press = useRef<{ id: number; x: number; y: number; lag: number }>(null);
  const keyTimer = useRef<ReturnType<typeof setTimeout>>(undefined);

  const release = () => {
    clearTimeout(keyTimer.current);
    pull.current?.release();
    pull.current = null;
    press.current = null;
  };
  useEffect(() => release, []);

  const first = Math.max(1, Math.ceil(fromX(left)));
  const last = Math.min(line.y.length - 1, Math.floor(fromX(right) + 1e-9));
  // The handle would only be in the way of another control's drag, and cost a paint in each frame.
  if (!model || last < first || (dragging && !pulling)) return null;
  const lagNear = (at: number) => clamp(Math.round(at), first, last);
  const lag = lagNear(chosen ?? first + FIRST_PLACE * (last - first - 4));
  const held = pulling ? asked : undefined;
  const handle = held ?? { lag, value: line.y[lag] };

  const pullTo = (point: Point) => {
    if (!pull.current || pull.current.isOver()) pull.current = startPull(model);
    const within = { lag: point.lag, value: clamp(point.value, -1, 1) };
    setAsked(within);
    choose(point.lag);
    pull.current.to(within);
  };
  const placeOf = ({ clientX, clientY, currentTarget }: PointerEvent) => {
    const box = currentTarget.getBoundingClientRect();
    return { x: clientX - box.left, y: clientY - box.top };
  };
  const onPointerDown = (event: PointerEvent) => {
    if (event.button !== 0 || press.current) return;
    release();
    const { x, y } = placeOf(event);
    const grabbed = event.target instanceof SVGCircleElement ? lag : lagNear(fromX(x));
    event.currentTarget.setPointerCapture(event.pointerId);
    press.current = { id: event.pointerId, x, y, lag: grabbed };
    choose(grabbed);
  };
  const onPointerMove = (event: PointerEvent) => {
    const { x, y } = placeOf(event);
    const start = press.current;
    if (!start) return pulling ? undefined : choose(fromX(x));
    if (start.id !== event.pointerId) return;
    if (pull.current ? pull.current.isOver() : Math.hypot(x - start.x, y - start.y) < SLACK) return;
    pullTo({ lag: zigzags(model) ? start.lag : clamp(fromX(x), first, last), value: fromY(y) });
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.ctrlKey || event.metaKey || event.altKey || press.current) return;
    const stride = event.shiftKey ? STRIDE : 1;
    const along = { ArrowLeft: -stride, ArrowRight: stride, Home: -Infinity, End: Infinity }[event.key];
    const up = { ArrowDown: -stride, ArrowUp: stride }[event.key];
    if (along) {
      release();
      choose(lagNear(lag + along));
    } else if (up) {
      clearTimeout(keyTimer.current);
      // Presses that the curve could not follow must not have to be taken back one by one.
      const value = (pull.current && (shortfall?.nearest ?? held)?.value) ?? line.y[lag];
      const further = held && (held.value - value) * up > 0;
      pullTo({ lag, value: (further ? held.value : value) + up * KEY_STEP });
    } else return;
    event.preventDefault();
  };
  const onKeyUp = () => {
    clearTimeout(keyTimer.current);
    if (!press.current) keyTimer.current = setTimeout(release, KEY_PAUSE_MS);
  };

  const points = line.y.slice(first, last + 1).map((value, i) => `${toX(first + i)},${toY(value)}`);
  const [x, y] = [toX(handle.lag), clamp(toY(handle.value), top, bottom)];
  const said = `${formatFixed(handle.value, 2)} at lag ${Math.round(handle.lag)}`;
  const { problem, nearest } = shortfall?.params === model.params && shortfall ? shortfall : {};
  const toLeft = x > right - LABEL_ROOM;
  return (
    <>
      <svg
        className={`curve-grip ${pulling ? 'pulling' : ''}`}
        style={{ color: line.colour }}
        onPointerDown={onPointerDown}
        onPointerMove={onPointerMove}
        onLostPointerCapture={({ target, currentTarget }) => target === currentTarget && release()}
      >
        <polyline points={points.join(' ')} />
        <circle className="reach" cx={x} cy={y} r={16} />
        <circle
          cx={x}
          cy={y}
          r={5.5}
          // oxlint-disable-next-line jsx-a11y/prefer-tag-over-role -- SVG has no input element.
          role="slider"
          tabIndex={0}
          aria-label={`Pull the curve of ${model.name}`}
          aria-orientation="vertical"
          aria-valuemin={-1}
          aria-valuemax={1}
          aria-valuenow={handle.value}
          aria-valuetext={said}
          onKeyDown={onKeyDown}
          onKeyUp={onKeyUp}
          onBlur={() => press.current ?? release()}
        />
        <text
          x={x + (toLeft ? -10 : 10)}
          y={Math.max(top + 10, y - 9)}
          textAnchor={toLeft ? 'end' : 'start'}
          aria-hidden
        >
          {said}
          {!pulling && ' · drag it'}
        </text>
      </svg>
      <output className="pull-note">
        {problem ??
          (nearest &&
            `Out of reach: the nearest found at lag ${Math.round(nearest.lag)} is ${formatFixed(nearest.value, 2)}.`)}
      </output>
    </>
  );
}
