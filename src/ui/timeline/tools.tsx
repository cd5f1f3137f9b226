/** The timeline's key and its buttons, at the end of the headline. */
import { Maximize2, X, ZoomIn, ZoomOut } from 'lucide-react';
import { setWindow, useZoom } from '../../state/timeline.ts';
import { Button, IconButton } from '../controls/button.tsx';
import { HelpLink } from '../help/help-link.tsx';
import { opensSettings } from '../rail/trace-settings.tsx';
import { lengthOf } from './stretches.ts';
import { runningClock } from './ticks.ts';
import type { Picture } from './use-picture.ts';
import { shortestView, showWhole, viewOf, zoom, ZOOM_STEP } from './zoom.ts';

function Key({ picture: { outline, need, bursts, fan } }: { picture: Picture }) {
  const { known, closed, size, from, to, step } = outline.whole;
  const zone = runningClock(outline)?.zone;
  const slots = Math.round((to - from) / step);
  const entries = {
    need: need !== null && 'need',
    bursts: bursts.length > 0 && 'deciding bursts',
    closed: closed.some(Boolean) && 'closed',
    unknown: known.some((count, i) => count + closed[i] < Math.min(size, slots - i * size)) && 'unknown',
    fan: fan.length > 0 && 'plan',
    zone: zone && (/^[+-]/.test(zone) ? `UTC${zone}` : zone),
  };
  return (
    <ul className="timeline-key">
      {Object.entries(entries).map(
        ([kind, label]) =>
          label && (
            <li key={kind} data-kind={kind}>
              {label}
            </li>
          ),
      )}
    </ul>
  );
}

export function Tools({ picture }: { picture: Picture }) {
  const whole = useZoom(({ stretch }) => stretch === null);
  const closest = useZoom(
    ({ stretch }) => lengthOf(viewOf(picture, stretch)) <= shortestView(picture) * (1 + 1e-6),
  );
  // A button that is disabled outright would drop the keyboard's focus on its last press.
  return (
    <div className="timeline-tools">
      <Key picture={picture} />
      <Button
        variant="quiet"
        title="Drag across the timeline, or type the ends here"
        {...opensSettings('Window start')}
      >
        Window…
      </Button>
      {picture.window && <IconButton icon={X} label="Clear the window" onClick={() => void setWindow({})} />}
      <IconButton
        icon={ZoomIn}
        label="Zoom in on the timeline"
        aria-disabled={closest}
        onClick={() => zoom(picture, 1 / ZOOM_STEP)}
      />
      <IconButton
        icon={ZoomOut}
        label="Zoom out of the timeline"
        aria-disabled={whole}
        onClick={() => zoom(picture, ZOOM_STEP)}
      />
      <IconButton icon={Maximize2} label="Show the whole trace" aria-disabled={whole} onClick={showWhole} />
      <HelpLink topic="guide#the-timeline" label="About the timeline" />
    </div>
  );
}
