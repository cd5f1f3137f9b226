import { Maximize2, Minimize2 } from 'lucide-react';
import { useEffect, useLayoutEffect, useReducer, useRef, useState, type ReactNode } from 'react';
import { IconButton } from '../controls/button.tsx';
import { HelpLink } from '../help/help-link.tsx';
import { usePalette } from '../theme.ts';
import { usePaced } from '../use-paced.ts';
import { useSize } from '../use-size.ts';
import { ChartMenu, type Shown } from './chart-menu.tsx';
import type { Figure } from './figure.ts';
import { frameOf, type Frame } from './frame.ts';
import { Legend } from './legend.tsx';
import { drawMoving, showGhosts } from './overlay.ts';
import { queueRedraw } from './redraw-queue.ts';
import { useMaximised } from './use-maximised.ts';

// Plotly is two thirds of the page, so the rest shows while it loads.
let plotly: typeof import('./plotly.ts') | undefined;
const loading = import('./plotly.ts').then((module) => (plotly = module));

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

/** Plotly draws the chart at rest. While a line moves, the axes freeze and a canvas draws that line over its ghost. */
export function Chart({ figure, className = '', children, over, handles }: ChartProps) {
  const card = useRef<HTMLElement>(null);
  const [maximised, toggleMaximised] = useMaximised(card);
  const area = useRef<HTMLDivElement>(null);
  const plot = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height } = useSize(area);
  const palette = usePalette();
  const shown = useRef<Shown>(null);
  const [frame, setFrame] = useState<Frame | null>(null);
  const [resets, resetZoom] = useReducer((count: number) => count + 1, 0);
  const revision = JSON.stringify([figure.x, figure.y.title, figure.y.log, resets]);
  const paced = usePaced(figure);
  const fixed = Boolean(over);
  const empty = figure.lines.length === 0;

  useLayoutEffect(() => {
    const [element, overlay, box] = [plot.current, canvas.current, area.current];
    if (!element || !overlay || !box || width === 0) return undefined;
    const look = { palette, width, height, revision, fixed };
    shown.current = {
      figure,
      picture: async (format) => (await loading).picture(element, figure, look, format),
    };
    box.ariaBusy = String(!empty);
    const paint = () => {
      const ranges = plotly?.shownRanges(element);
      if (ranges) drawMoving(overlay, figure, ranges);
      showGhosts(element, figure);
    };
    if (empty) return undefined;
    if (figure.lines.some(({ moving }) => moving)) return paint();
    const placeHandles = () => {
      const ranges = plotly?.shownRanges(element);
      if (ranges) setFrame(frameOf(figure, ranges, width, height));
    };
    return queueRedraw(element, async () => {
      await (await loading).draw(element, figure, look, placeHandles);
      paint();
      placeHandles();
      box.ariaBusy = 'false';
    });
  }, [figure, empty, palette, width, height, revision, fixed]);

  useEffect(() => {
    const element = plot.current;
    return () => {
      if (element) plotly?.erase(element);
    };
  }, []);

  return (
    <>
      <section
        ref={card}
        className={`card chart ${className}`}
        popover={maximised ? 'auto' : undefined}
        aria-label={figure.title}
      >
        <header>
          <h2>{figure.title}</h2>
          {figure.topic && <HelpLink topic={figure.topic} label="About this chart" />}
          {children}
          <IconButton
            icon={maximised ? Minimize2 : Maximize2}
            label={`${figure.title}: ${maximised ? 'restore' : 'maximise'}`}
            onClick={toggleMaximised}
          />
          <ChartMenu title={figure.title} disabled={empty} shown={shown} onResetZoom={resetZoom} />
        </header>
        <p className="help">{figure.help}</p>
        <div ref={area} className="plot-area">
          <div ref={plot} className="plot" hidden={empty} />
          <canvas
            ref={canvas}
            hidden={empty}
            width={width * devicePixelRatio}
            height={height * devicePixelRatio}
            style={{ width, height }}
          />
          {empty && <p className="plot-empty">{figure.empty}</p>}
          {over}
          {frame && !empty && handles?.(frame)}
        </div>
        <Legend figure={paced} width={width} />
      </section>
      {/* It keeps the chart's place, so that nothing behind moves. */}
      {maximised && <div className={`card chart ${className}`} />}
    </>
  );
}
