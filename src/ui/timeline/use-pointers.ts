/** Mouse, pen and fingers on the timeline: drawing and changing the brush, panning, pinching and the wheel. */
import { useEffect, useRef, useState, type PointerEvent, type RefObject } from 'react';
import type { Stretch } from '../../state/timeline.ts';
import { lengthOf } from './stretches.ts';
import type { Brush } from './use-brush.ts';
import type { Picture } from './use-picture.ts';
import { pan, viewOf, zoom } from './zoom.ts';

/** A press that moves less than this many pixels is a click. */
const LEAST_DRAG = 4;
/** A wheel halves the stretch on show in this many pixels of scrolling. A touchpad's pinch sends far smaller ones. */
const WHEEL_PIXELS = { scroll: 250, pinch: 70 };
const PIXELS_IN_A_LINE = 30;

interface Press {
  /** What was pressed: a part of the brush, the dates, or nothing in particular. */
  grip: string | undefined;
  x: number;
  place: number;
  stretch: Stretch;
  moved: boolean;
}

export function usePointers(
  element: RefObject<HTMLElement | null>,
  picture: Picture,
  brush: Brush,
  onClick: (x: number) => void,
) {
  /** In pixels from the left. */
  const [hover, setHover] = useState<number | null>(null);
  const press = useRef<Press | null>(null);
  const fingers = useRef(new Map<number, number>());

  useEffect(() => {
    const target = element.current;
    const turn = (event: WheelEvent) => {
      if (!target) return;
      event.preventDefault();
      const { left, width } = target.getBoundingClientRect();
      const [across, down] = [event.deltaX, event.deltaY].map((by) =>
        event.deltaMode ? by * PIXELS_IN_A_LINE : by,
      );
      if (event.shiftKey || Math.abs(across) > Math.abs(down)) return pan(picture, (across || down) / width);
      const view = viewOf(picture);
      const factor = 2 ** (down / WHEEL_PIXELS[event.ctrlKey ? 'pinch' : 'scroll']);
      zoom(picture, factor, view[0] + ((event.clientX - left) / width) * lengthOf(view));
    };
    // React's own listener is passive, and could not keep the page from scrolling.
    target?.addEventListener('wheel', turn, { passive: false });
    return () => target?.removeEventListener('wheel', turn);
  }, [element, picture]);

  function locate({ currentTarget, clientX }: PointerEvent) {
    const { left, width } = currentTarget.getBoundingClientRect();
    const view = viewOf(picture);
    const placeAt = (x: number) => view[0] + (x / width) * lengthOf(view);
    return { x: clientX - left, width, placeAt };
  }

  function abandon(): void {
    if (press.current?.moved) brush.cancel();
    press.current = null;
  }

  function onPointerDown(event: PointerEvent): void {
    if (event.button !== 0) return;
    const { x, placeAt } = locate(event);
    event.currentTarget.setPointerCapture(event.pointerId);
    fingers.current.set(event.pointerId, x);
    if (fingers.current.size > 1) return abandon();
    const grip = (event.target as HTMLElement).closest<HTMLElement>('[data-part]')?.dataset.part;
    press.current = {
      grip,
      x,
      place: placeAt(x),
      stretch: brush.stretch ?? [0, picture.length],
      moved: false,
    };
    setHover(x);
  }

  function onPointerMove(event: PointerEvent): void {
    const { x, width, placeAt } = locate(event);
    const before = fingers.current.get(event.pointerId);
    if (before === undefined) return setHover(x);
    fingers.current.set(event.pointerId, x);
    const other = [...fingers.current].find(([id]) => id !== event.pointerId)?.[1];
    if (other !== undefined) {
      setHover(null);
      const [was, is] = [before, x].map((each) => Math.max(LEAST_DRAG, Math.abs(each - other)));
      return zoom(picture, was / is, placeAt(other));
    }
    const held = press.current;
    if (!held || (!held.moved && Math.abs(x - held.x) < LEAST_DRAG)) return;
    held.moved = true;
    setHover(null);
    const { grip, stretch, place } = held;
    const by = placeAt(x) - place;
    if (grip === 'dates') pan(picture, -by / lengthOf(viewOf(picture)));
    else if (grip === 'both') brush.move(stretch, by);
    else if (grip === 'from') brush.span(stretch[1], stretch[0] + by);
    else if (grip === 'to') brush.span(stretch[0], stretch[1] + by);
    else brush.span(brush.snap(place), placeAt(Math.min(width, Math.max(0, x))));
  }

  function onPointerUp(event: PointerEvent): void {
    fingers.current.delete(event.pointerId);
    if (press.current?.moved) void brush.commit();
    else if (press.current) onClick(press.current.x);
    press.current = null;
  }

  function onPointerCancel(event: PointerEvent): void {
    fingers.current.delete(event.pointerId);
    setHover(null);
    abandon();
  }

  // A finger leaves as it lifts, and what it asked about stays until the next touch.
  const onPointerLeave = ({ pointerType }: PointerEvent) => pointerType !== 'touch' && setHover(null);
  return {
    hover,
    abandon,
    handlers: { onPointerDown, onPointerMove, onPointerUp, onPointerCancel, onPointerLeave },
  };
}
