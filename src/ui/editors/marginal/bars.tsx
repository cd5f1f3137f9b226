import { useId, useRef, useState, type KeyboardEvent, type PointerEvent } from 'react';
import { formatNumber, formatPercent } from '../../../core/base/format.ts';
import { beginGesture, continueKeyGesture, endGesture } from '../../../state/workspace.ts';
import { heightOf, shareAt, type Frame } from './frame.ts';

interface BarsProps {
  frame: Frame;
  shares: number[];
  /** Before any edit. */
  originalShares: number[];
  onShare: (bar: number, share: number) => void;
  onRestore: (bar: number) => void;
}

/** A key multiplies or divides a bar's odds, share / (1 - share), by this. So no number of presses reaches 100%. */
const KEY_FACTORS: Partial<Record<string, number>> = {
  ArrowUp: 1.1,
  ArrowDown: 1 / 1.1,
  PageUp: 2,
  PageDown: 1 / 2,
};
/** A press that moves by fewer pixels only chooses the bar. */
const LEAST_DRAG = 3;

/** Such as "10 to 20", or for whole numbers "10 to 19" or "10". */
function valuesIn({ edges, whole }: Frame, bar: number): string {
  const [from, to] = whole ? [Math.ceil(edges[bar]), Math.floor(edges[bar + 1])] : edges.slice(bar);
  return from === to ? formatNumber(from) : `${formatNumber(from, 6)} to ${formatNumber(to, 6)}`;
}

/** A column over each bar, as high as the plot, so that the lowest bar is as easy to take hold of as the highest. */
export function Bars({ frame, shares, originalShares, onShare, onRestore }: BarsProps) {
  const [chosen, choose] = useState(shares.indexOf(Math.max(...shares)));
  const drag = useRef<{ y: number; height: number; moved: boolean }>(null);
  const keysId = useId();

  const press = (event: PointerEvent, bar: number) => {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    drag.current = { y: event.clientY, height: heightOf(frame, shares[bar]), moved: false };
    beginGesture();
  };
  const move = ({ clientY, currentTarget }: PointerEvent, bar: number) => {
    if (!drag.current) return;
    const rise = drag.current.y - clientY;
    drag.current.moved ||= Math.abs(rise) >= LEAST_DRAG;
    if (drag.current.moved)
      onShare(bar, shareAt(frame, drag.current.height + rise / currentTarget.clientHeight));
  };
  const release = () => {
    drag.current = null;
    endGesture();
  };
  const onKeyDown = (event: KeyboardEvent, bar: number) => {
    const { key, currentTarget } = event;
    const factor = KEY_FACTORS[key];
    if (key === 'ArrowLeft' || key === 'ArrowRight') {
      const next =
        key === 'ArrowLeft' ? currentTarget.previousElementSibling : currentTarget.nextElementSibling;
      if (next instanceof HTMLElement) next.focus();
    } else if (factor) {
      continueKeyGesture();
      const share = shares[bar];
      if (share === 0 && factor > 1 && originalShares[bar] > 0) onRestore(bar);
      else onShare(bar, (factor * share) / (1 - share + factor * share));
    } else if (key === 'Delete') onShare(bar, 0);
    else if (key === 'Enter') onRestore(bar);
    else return;
    event.preventDefault();
  };

  return (
    <div className="marginal-bars">
      <p id={keysId} hidden>
        Up and Down change the bar, Left and Right choose another, Delete empties it and Enter restores it.
      </p>
      {shares.map((share, bar) => (
        <div
          key={bar}
          // oxlint-disable-next-line jsx-a11y/prefer-tag-over-role -- A range input would jump to the pointer, and take Left and Right.
          role="slider"
          tabIndex={bar === Math.min(chosen, shares.length - 1) ? 0 : -1}
          aria-label={`Values ${valuesIn(frame, bar)}`}
          aria-describedby={keysId}
          aria-orientation="vertical"
          aria-valuenow={100 * share}
          aria-valuetext={formatPercent(share, 3)}
          data-reading={`${valuesIn(frame, bar)}: ${formatPercent(share, 3)}`}
          style={{ '--height': `${100 * Math.min(1, heightOf(frame, share))}%` }}
          onFocus={() => choose(bar)}
          onPointerDown={(event) => press(event, bar)}
          onPointerMove={(event) => move(event, bar)}
          onLostPointerCapture={release}
          onDoubleClick={() => onRestore(bar)}
          onKeyDown={(event) => onKeyDown(event, bar)}
        />
      ))}
    </div>
  );
}
