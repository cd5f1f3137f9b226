import { useRef, useState, type PointerEvent } from 'react';
import type { Step } from '../../../core/models/families/histogram/tes/schema.ts';
import { clamp } from '../../../core/numeric/bounds.ts';
import { beginGesture, endGesture } from '../../../state/workspace.ts';
import type { Scales } from './scales.ts';
import {
  added,
  moved,
  raised,
  snap,
  stretched,
  totalWeight,
  zoomed,
  type Span,
  type StepEditing,
} from './steps.ts';

type Grip = 'body' | 'left' | 'right' | 'top' | 'new';

interface Drag {
  grip: Grip;
  index: number;
  x: number;
  y: number;
  steps: Step[];
  scales: Scales;
  started: boolean;
}

/** A press must travel this far before it edits, so that a click only selects. */
const SLACK = 3;
/** Fingers closer than this many pixels give too unsteady a ratio to zoom by. */
const LEAST_PINCH = 10;

/** What the drag has made of the steps it began with, and how much the total weight has grown. */
function dragged({ grip, index, steps, scales, x, y }: Drag, toX: number, toY: number, span: Span) {
  const by = snap((toX - x) * scales.perPixel, span);
  const step = steps[index];
  if (grip === 'new') {
    const [from, to] = [x, toX].map((at) => snap(scales.fromX(clamp(at, scales.left, scales.right)), span));
    const area = Math.max(1e-6, scales.fromY(Math.min(scales.floor - 6, toY)) * Math.abs(to - from));
    return { steps: added(steps, from, to, Math.min(area / (1 + area), 1 - 1e-6)), growth: 1 + area };
  }
  if (grip === 'top') {
    const factor = 10 ** ((y - toY) / scales.pixelsPerDecade);
    return {
      steps: raised(steps, index, factor),
      growth: 1 + ((factor - 1) * step.weight) / totalWeight(steps),
    };
  }
  const changed =
    grip === 'body' ? moved(step, by) : stretched(step, grip === 'left' ? by : 0, grip === 'right' ? by : 0);
  return { steps: steps.with(index, changed), growth: 1 };
}

/**
 * Mouse, pen and touch on the density plot: one pointer edits, two pinch and pan. While a step is raised the
 * others stay where they are on screen (`held.growth`); the density settles to an area of 1 on release.
 */
export function useStepDrag(editing: StepEditing, scales: Scales, decades: [number, number]) {
  const { steps, span, onSteps, onSelect, onSpan } = editing;
  const drag = useRef<Drag | null>(null);
  const pointers = useRef(new Map<number, number>());
  const [held, setHeld] = useState<{ decades: [number, number]; growth: number } | null>(null);

  const place = ({ clientX, clientY, currentTarget }: PointerEvent<SVGSVGElement>) => {
    const { left, top } = currentTarget.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  };
  const finish = () => {
    if (drag.current?.started) endGesture();
    drag.current = null;
    setHeld(null);
  };
  const release = ({ pointerId }: PointerEvent) => {
    pointers.current.delete(pointerId);
    finish();
  };

  const onPointerDown = (event: PointerEvent<SVGSVGElement>) => {
    if (event.button !== 0) return;
    const { x, y } = place(event);
    event.currentTarget.setPointerCapture(event.pointerId);
    pointers.current.set(event.pointerId, x);
    if (pointers.current.size > 1) return finish();
    const { grip, step } = (event.target as SVGElement).dataset;
    if (!grip) return;
    const index = grip === 'new' ? steps.length : Number(step);
    if (grip !== 'new') onSelect(index);
    drag.current = { grip: grip as Grip, index, x, y, steps, scales, started: false };
  };

  const pinch = (pointer: number, x: number) => {
    const before = pointers.current.get(pointer) ?? x;
    const [, other] = [...pointers.current].find(([id]) => id !== pointer) ?? [];
    if (other === undefined || Math.abs(before - other) < LEAST_PINCH || Math.abs(x - other) < LEAST_PINCH)
      return;
    onSpan(zoomed(span, Math.abs((x - other) / (before - other)), scales.fromX(other)));
  };

  const onPointerMove = (event: PointerEvent<SVGSVGElement>) => {
    if (!pointers.current.has(event.pointerId)) return;
    const { x, y } = place(event);
    if (pointers.current.size === 2) pinch(event.pointerId, x);
    pointers.current.set(event.pointerId, x);
    const current = drag.current;
    if (!current) return;
    if (!current.started) {
      if (Math.hypot(x - current.x, current.grip === 'new' ? 0 : y - current.y) < SLACK) return;
      current.started = true;
      beginGesture();
    }
    const result = dragged(current, x, y, span);
    setHeld((before) => ({ decades: before?.decades ?? decades, growth: result.growth }));
    onSteps(result.steps);
    onSelect(current.index);
  };

  return { held, handlers: { onPointerDown, onPointerMove, onPointerUp: release, onPointerCancel: release } };
}
