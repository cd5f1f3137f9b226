import { Ellipsis } from 'lucide-react';
import { useEffect, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { report } from '../../state/notices.ts';
import { Menu } from '../controls/menu.tsx';
import { download } from '../download.ts';
import { usePalette } from '../theme.ts';
import { useSize } from '../use-size.ts';
import { figureCsv } from './figure-csv.ts';
import type { Figure } from './figure.ts';
import { Legend } from './legend.tsx';
import { drawMoving, hideMoving } from './overlay.ts';
import { queueRedraw } from './redraw-queue.ts';

// Plotly is two thirds of the page, so the rest shows while it loads.
let plotly: typeof import('./plotly.ts') | undefined;
const loading = import('./plotly.ts').then((module) => (plotly = module));

interface ChartProps {
  /** Keep it the same object while nothing changes: a new one is drawn anew. */
  figure: Figure;
  className?: string;
  /** Controls beside the title. */
  children?: ReactNode;
}

/** Plotly draws the chart at rest. While a line moves, the axes freeze and a canvas draws that line. */
export function Chart({ figure, className = '', children }: ChartProps) {
  const area = useRef<HTMLDivElement>(null);
  const plot = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height } = useSize(area);
  const palette = usePalette();
  const [resets, setResets] = useState(0);
  const revision = JSON.stringify([figure.x, figure.y.title, figure.y.log, resets]);
  const empty = figure.lines.length === 0;

  useLayoutEffect(() => {
    const [element, overlay, box] = [plot.current, canvas.current, area.current];
    if (!element || !overlay || !box || width === 0) return undefined;
    box.ariaBusy = String(!empty);
    const paint = () => {
      const ranges = plotly?.shownRanges(element);
      if (ranges) drawMoving(overlay, figure, ranges);
      hideMoving(element, figure);
    };
    if (empty) return undefined;
    if (figure.lines.some(({ moving }) => moving)) return paint();
    return queueRedraw(element, async () => {
      await (await loading).draw(element, figure, { palette, width, height, revision });
      paint();
      box.ariaBusy = 'false';
    });
  }, [figure, empty, palette, width, height, revision]);

  useEffect(() => {
    const element = plot.current;
    return () => {
      if (element) plotly?.erase(element);
    };
  }, []);

  const savePicture = async (format: 'png' | 'svg') => {
    if (!plot.current) return;
    const look = { palette, width, height, revision };
    download(await (await loading).picture(plot.current, figure, look, format), figure.title, format);
  };
  const items = [
    { label: 'Save as PNG', run: () => void savePicture('png').catch(report) },
    { label: 'Save as SVG', run: () => void savePicture('svg').catch(report) },
    { label: 'Save as CSV', run: () => download(new Blob([figureCsv(figure)]), figure.title, 'csv') },
    { label: 'Reset zoom', run: () => setResets(resets + 1) },
  ];
  return (
    <section className={`card chart ${className}`} aria-label={figure.title}>
      <header>
        <h2>{figure.title}</h2>
        {children}
        <Menu compact icon={Ellipsis} label={`${figure.title}: export`} items={items} disabled={empty} />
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
      </div>
      <Legend figure={figure} />
    </section>
  );
}
