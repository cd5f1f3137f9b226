/** The stretch on show, and the ways to change it. */
import { useZoom, type Stretch } from '../../state/timeline.ts';
import { lengthOf, scaled, shifted } from './stretches.ts';
import type { Picture } from './use-picture.ts';

/** The closest zoom shows this many of the shortest steps that the trace has. */
const FEWEST_STEPS = 10;
/** One press of a button or a key. */
export const ZOOM_STEP = 2;

export function shortestView({ outline: { grain, whole, clock }, bounds }: Picture): number {
  const step = grain > 0 ? whole.step : Math.max(clock?.resolution ?? 0, Math.min(1e-4, whole.step));
  return Math.min(FEWEST_STEPS * step, lengthOf(bounds));
}

/** It is read from the store, since several turns of a wheel may come before the next render. */
export function viewOf({ bounds }: Picture, stretch = useZoom.getState().stretch): Stretch {
  return stretch ? shifted(stretch, 0, bounds) : bounds;
}

export const showWhole = () => useZoom.setState({ stretch: null });

export function show(picture: Picture, stretch: Stretch): void {
  const view = scaled(stretch, 1, (stretch[0] + stretch[1]) / 2, picture.bounds, shortestView(picture));
  useZoom.setState({ stretch: lengthOf(view) < lengthOf(picture.bounds) * (1 - 1e-9) ? view : null });
}

/** A factor above 1 zooms out. With no place given, it closes in on the window if that is on show, or on the middle. */
export function zoom(picture: Picture, factor: number, about?: number): void {
  const view = viewOf(picture);
  const middleOf = ([from, to]: Stretch) => (from + to) / 2;
  const wanted = middleOf(picture.window ?? view);
  const place = about ?? (wanted > view[0] && wanted < view[1] ? wanted : middleOf(view));
  show(picture, scaled(view, factor, place, picture.bounds, shortestView(picture)));
}

/** By a share of the stretch on show. */
export function pan(picture: Picture, share: number): void {
  const view = viewOf(picture);
  show(picture, shifted(view, share * lengthOf(view), picture.bounds));
}

/** Shows a stretch with as much again on each side. */
export function zoomTo(picture: Picture, [from, to]: Stretch): void {
  const margin = Math.max(to - from, shortestView(picture));
  show(picture, [from - margin, to + margin]);
}
