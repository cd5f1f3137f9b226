import { useId } from 'react';
import { formatNumber, formatPercent } from '../../../core/base/format.ts';
import type { Mmpp } from '../../../core/models/engines/mmpp/schema.ts';

interface StateDiagramProps {
  params: Mmpp;
  shares: number[];
  unit: string;
}

const WIDTH = 380;

/** States on a ring, shaded by their arrival rate. Arrows carry their rates while there is room. */
export function StateDiagram({ params: { rates, switching }, shares, unit }: StateDiagramProps) {
  const arrow = useId();
  const n = rates.length;
  const height = n === 2 ? 150 : 260;
  const radius = n <= 4 ? 38 : n <= 7 ? 28 : 17;
  const centres = rates.map((_, i) => {
    const angle = n === 2 ? Math.PI * (1 + i) : (2 * Math.PI * i) / n - Math.PI / 2;
    const [rx, ry] = [n === 2 ? 120 : WIDTH / 2 - radius - 20, n === 3 ? 116 : height / 2 - radius - 4];
    return { x: WIDTH / 2 + rx * Math.cos(angle), y: height / 2 + (n === 3 ? 28 : 0) + ry * Math.sin(angle) };
  });
  const routes = switching.flatMap((row, from) =>
    row.flatMap((rate, to) => (rate > 0 ? [{ from, to, rate }] : [])),
  );
  const busiest = Math.max(...rates);

  return (
    <svg className="state-diagram" viewBox={`0 0 ${WIDTH} ${height}`}>
      <title>{`State diagram with ${n} states`}</title>
      <marker id={arrow} viewBox="0 0 8 8" refX="7" refY="4" markerWidth="7" markerHeight="7" orient="auto">
        <path d="M0 0L8 4L0 8z" />
      </marker>
      {routes.map(({ from, to, rate }) => {
        const [a, b] = [centres[from], centres[to]];
        const length = Math.hypot(b.x - a.x, b.y - a.y);
        const bend = n === 2 ? 62 : 22;
        const aside = (distance: number) => ({
          x: (a.x + b.x) / 2 + (distance * (b.y - a.y)) / length,
          y: (a.y + b.y) / 2 - (distance * (b.x - a.x)) / length,
        });
        const [control, label] = [aside(bend), aside(n === 2 ? 52 : 22)];
        const rim = ({ x, y }: typeof a) => {
          const share = (radius + 2) / Math.hypot(control.x - x, control.y - y);
          return `${x + share * (control.x - x)} ${y + share * (control.y - y)}`;
        };
        return (
          <g key={`${from}-${to}`}>
            <path
              className="route"
              d={`M${rim(a)}Q${control.x} ${control.y} ${rim(b)}`}
              markerEnd={`url(#${arrow})`}
            />
            {n <= 3 && (
              <text className="route-rate" x={label.x} y={label.y} dy="0.32em">
                {formatNumber(rate)}/{unit}
              </text>
            )}
          </g>
        );
      })}
      {centres.map(({ x, y }, i) => (
        <g key={i} transform={`translate(${x} ${y})`}>
          <circle r={radius} fillOpacity={0.04 + (0.26 * rates[i]) / busiest} />
          <text className="state-name" y={radius > 30 ? -15 : radius > 20 ? -6 : 0} dy="0.32em">
            {i + 1}
          </text>
          {radius > 20 && (
            <text y={radius > 30 ? 1 : 8} dy="0.32em">
              {formatNumber(rates[i])}/{unit}
            </text>
          )}
          {radius > 30 && (
            <text className="route-rate" y={17} dy="0.32em" strokeWidth={0}>
              {formatPercent(shares[i])}
            </text>
          )}
        </g>
      ))}
    </svg>
  );
}
