/** The brush's ends and its body, and the dates under the plot. Each is a slider, so keys and screen readers work it. */
import type { KeyboardEvent } from 'react';
import { clamp } from '../../core/numeric/bounds.ts';
import type { Stretch } from '../../state/timeline.ts';
import { xOf, type Frame } from './draw.ts';
import { lengthOf } from './stretches.ts';
import { placeInWords, type Tick } from './ticks.ts';
import type { Brush, Grip } from './use-brush.ts';
import type { Picture } from './use-picture.ts';
import { pan } from './zoom.ts';

const KEY_STEPS: Partial<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
  Home: -Infinity,
  End: Infinity,
};

/** How far a key moves something, as a share of the stretch on show. Null for a key that moves nothing. */
function shareOf(event: KeyboardEvent): number | null {
  const steps = KEY_STEPS[event.key];
  if (!steps || event.altKey || event.ctrlKey || event.metaKey) return null;
  event.preventDefault();
  return (steps * (event.shiftKey ? 10 : 1)) / 100;
}

function sliderOver({ outline, bounds }: Picture, { view, width }: Frame, ends: number[]) {
  return {
    role: 'slider',
    tabIndex: 0,
    'aria-valuemin': 0,
    'aria-valuemax': bounds[1],
    'aria-valuenow': ends[0],
    'aria-valuetext': ends.map((at) => placeInWords(outline, at, lengthOf(view) / width)).join(' to '),
  };
}

export function BrushGrips({ picture, frame, brush }: { picture: Picture; frame: Frame; brush: Brush }) {
  const { view, width } = frame;
  const stretch: Stretch = brush.stretch ?? [0, picture.length];
  const [left, right] = stretch.map((at) => clamp(xOf(frame, at), 0, width));

  const press = (grip: Grip) => (event: KeyboardEvent) => {
    const share = shareOf(event);
    if (share === null) return;
    const by = Math.sign(share) * Math.max(Math.abs(share) * lengthOf(view), picture.outline.grain);
    if (grip === 'both') brush.move(stretch, by);
    else {
      const [moved, fixed] = grip === 'from' ? stretch : stretch.toReversed();
      // An end that is out of sight comes in at the edge. It never passes the other end.
      const at = brush.snap(clamp(moved, ...view) + by);
      if (grip === 'from' ? at >= fixed : at <= fixed) return;
      brush.span(fixed, at);
    }
    brush.commitSoon();
  };
  const grip = (part: Grip, ends: number[]) => ({
    ...sliderOver(picture, frame, ends),
    'data-part': part,
    onKeyDown: press(part),
    onBlur: () => void brush.commit(),
  });
  const endClass = (at: number) =>
    `window-end ${at < view[0] || at > view[1] * (1 + 1e-12) ? 'unseen' : brush.stretch ? '' : 'idle'}`;
  // A window that fills the plot would leave nowhere to draw another.
  const fills = left === 0 && right === width;
  return (
    <>
      {brush.stretch && <i className="outside-window" style={{ left: 0, width: left }} />}
      {brush.stretch && (
        <i
          className="outside-window"
          style={{ left: right, width: Math.max(0, Math.min(width, xOf(frame, picture.length)) - right) }}
        />
      )}
      <div
        {...grip('from', [stretch[0]])}
        aria-label="Start of the window"
        className={endClass(stretch[0])}
        style={{ left }}
      />
      {brush.stretch && (
        <div
          {...grip('both', stretch)}
          aria-label="Place of the window"
          className={fills ? 'window-body unseen' : 'window-body'}
          style={{ left, width: right - left }}
        />
      )}
      <div
        {...grip('to', [stretch[1]])}
        aria-label="End of the window"
        className={endClass(stretch[1])}
        style={{ left: right }}
      />
    </>
  );
}

/** About half the width of a label's character, in pixels. */
const HALF_CHARACTER = 3.1;

export function Dates({ picture, frame, ticks }: { picture: Picture; frame: Frame; ticks: Tick[] }) {
  const press = (event: KeyboardEvent) => {
    const share = shareOf(event);
    if (share !== null) pan(picture, 10 * share);
  };
  const slider = { ...sliderOver(picture, frame, frame.view), onKeyDown: press };
  return (
    <div {...slider} aria-label="Stretch on show" className="timeline-dates" data-part="dates">
      {ticks.map(({ at, label }) => {
        const [x, half] = [xOf(frame, at), HALF_CHARACTER * label.length];
        return (
          <span key={at} style={{ left: clamp(x, half - 30, frame.width - half + 6) }}>
            {label}
          </span>
        );
      })}
    </div>
  );
}
