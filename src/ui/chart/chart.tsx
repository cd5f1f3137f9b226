import { Maximize2, Minimize2 } from 'lucide-react';
import { memo, useCallback, useLayoutEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { IconButton } from '../controls/button.tsx';
import { HelpLink } from '../help/help-link.tsx';
import { usePalette } from '../theme.ts';
import { usePaced } from '../use-paced.ts';
import { useSize } from '../use-size.ts';
import { ChartMenu, type Shown } from './chart-menu.tsx';
import type { Figure } from './figure.ts';
import { frameOf, wholeRanges, type Frame, type Ranges } from './frame.ts';
import { Legend } from './legend.tsx';
import { drawMoving } from './overlay.ts';
import { Plot } from './plot.tsx';
import { useMaximised } from './use-maximised.ts';

interface ChartProps {
  /** Keep it the same object while nothing changes: a new one is drawn anew. */
  figure: Figure;
  className?: string;
  /** Controls beside the title. */
  children?: ReactNode;
  /** Controls that lie on the plot. It then cannot be zoomed. */
  over?: ReactNode;
  /** Controls that are placed by the axes on show, and so follow a zoom. */
  handles?: (frame: Frame) => ReactNode;
}

// A drag renders the chart in every frame, and these not at all.
const Heading = memo(function Heading({ title, topic }: Pick<Figure, 'title' | 'topic'>) {
  return (
    <>
      <h2>{title}</h2>
      {topic && <HelpLink topic={topic} label="About this chart" />}
    </>
  );
});

const Maximise = memo(function Maximise(props: { title: string; maximised: boolean; onClick: () => void }) {
  const { title, maximised, onClick } = props;
  return (
    <IconButton
      icon={maximised ? Minimize2 : Maximize2}
      label={`${title}: ${maximised ? 'restore' : 'maximise'}`}
      onClick={onClick}
    />
  );
});

/** The chart at rest is SVG. While a line moves, the axes freeze and a canvas draws that line over its ghost. */
export function Chart({ figure, className = '', children, over, handles }: ChartProps) {
  const card = useRef<HTMLElement>(null);
  const [maximised, toggleMaximised] = useMaximised(card);
  const area = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height } = useSize(area);
  const palette = usePalette();
  const shown = useRef<Shown>(null);
  const paced = usePaced(figure);
  const empty = figure.lines.length === 0;
  const moving = figure.lines.flatMap((line) => (line.moving ? line.key : [])).join(' ');
  const [atRest, setAtRest] = useState(figure);
  if (atRest !== figure && (!moving || atRest.lines.length === 0)) setAtRest(figure);

  // A zoom lasts while the axes mean the same.
  const axes = useMemo(() => JSON.stringify([atRest.x, atRest.y.title, atRest.y.log]), [atRest]);
  const [zoom, setZoom] = useState<{ axes: string; ranges: Ranges | null }>();
  const zoomTo = useCallback((ranges: Ranges | null) => setZoom({ axes, ranges }), [axes]);
  const resetZoom = useCallback(() => setZoom(undefined), []);
  const zoomed = zoom?.axes === axes && !over ? zoom.ranges : null;
  const ranges = useMemo(() => zoomed ?? wholeRanges(atRest), [zoomed, atRest]);
  const frame = useMemo(() => frameOf(atRest, ranges, width, height), [atRest, ranges, width, height]);
  const drawn = !empty && width > 0;

  useLayoutEffect(() => {
    shown.current = {
      figure,
      picture: async (format) =>
        (await import('./picture.ts')).picture(format, figure, palette, undefined, ranges),
    };
    if (canvas.current) drawMoving(canvas.current, figure, frame);
  }, [figure, palette, ranges, frame]);

  return (
    <>
      <section
        ref={card}
        className={`card chart ${className}`}
        popover={maximised ? 'auto' : undefined}
        aria-label={figure.title}
      >
        <header>
          <Heading title={figure.title} topic={figure.topic} />
          {children}
          <Maximise title={figure.title} maximised={maximised} onClick={toggleMaximised} />
          <ChartMenu title={figure.title} disabled={empty} shown={shown} onResetZoom={resetZoom} />
        </header>
        <p className="help">{figure.help}</p>
        <div ref={area} className="plot-area">
          {drawn && (
            <Plot
              figure={atRest}
              ghosts={moving}
              {...{ ranges, frame, palette, width, height }}
              onZoom={over ? undefined : zoomTo}
            />
          )}
          <canvas
            ref={canvas}
            hidden={empty}
            width={width * devicePixelRatio}
            height={height * devicePixelRatio}
            style={{ width, height }}
          />
          {empty && <p className="plot-empty">{figure.empty}</p>}
          {over}
          {drawn && handles?.(frame)}
        </div>
        <Legend figure={paced} width={width} />
      </section>
      {/* It keeps the chart's place, so that nothing behind moves. */}
      {maximised && <div className={`card chart ${className}`} />}
    </>
  );
}
