import { useId, type KeyboardEvent } from 'react';
import { formatNumber, formatPercent } from '../../../core/base/format.ts';
import type { Mmpp } from '../../../core/models/engines/mmpp/schema.ts';
import { arrowOf, ringOf, weigher, WIDTH } from './diagram-layout.ts';
import { afterKey, type Selection } from './selection.ts';

interface StateDiagramProps {
  params: Mmpp;
  shares: number[];
  unit: string;
  /** Without these it is only a picture. */
  selected?: Selection;
  onSelect?: (selection: Selection) => void;
}

/** Up to this many states, every arrow is in front and carries its rate. */
const FEW_STATES = 3;
/** Beyond this many states, only the selected arrow has room for its rate. */
const SEVERAL_STATES = 6;

/**
 * States on a ring, shaded by their arrival rate, and arrows as heavy as their rates. Among many, the arrows that leave the
 * selected state are in front. It is one stop for the Tab key, and the arrow keys move the selection.
 */
export function StateDiagram({
  params: { rates, switching },
  shares,
  unit,
  selected,
  onSelect,
}: StateDiagramProps) {
  const id = useId();
  const n = rates.length;
  const ring = ringOf(n);
  const { height, radius, centres } = ring;
  const weigh = weigher(switching.flat());
  const busiest = Math.max(...rates);
  const withUnit = (rate: number) => `${formatNumber(rate)}/${unit}`;
  const isSelected = (from: number, to: number) => selected?.from === from && selected.to === to;

  const routes = switching
    .flatMap((row, from) => row.map((rate, to) => ({ from, to, rate })))
    .filter(({ from, to, rate }) => from !== to && (rate > 0 || isSelected(from, to)))
    .map((route) => {
      const { from, to, rate } = route;
      const width = 0.8 + (n > SEVERAL_STATES ? 3 : 4) * weigh(rate);
      const inFront = n <= FEW_STATES || from === selected?.from;
      const labelled = isSelected(from, to) || (inFront && n <= SEVERAL_STATES);
      const layer = Number(inFront) + Number(isSelected(from, to));
      return { ...route, ...arrowOf(ring, from, to, width), width, inFront, labelled, layer };
    })
    .toSorted((a, b) => a.layer - b.layer);

  const option = (from: number, to: number, label: string) =>
    onSelect && {
      id: `${id}${from}-${to}`,
      role: 'option',
      'aria-label': label,
      'aria-selected': isSelected(from, to),
      onClick: () => onSelect({ from, to }),
    };
  const list = selected &&
    onSelect && {
      role: 'listbox',
      tabIndex: 0,
      'aria-activedescendant': `${id}${selected.from}-${selected.to}`,
      onKeyDown(event: KeyboardEvent) {
        const next = afterKey(selected, event.key, n);
        if (!next || event.ctrlKey || event.metaKey || event.altKey) return;
        event.preventDefault();
        onSelect(next);
      },
    };

  return (
    <svg
      className="state-diagram"
      viewBox={`0 0 ${WIDTH} ${height}`}
      aria-label={`State diagram with ${n} states`}
      data-crowded={n > SEVERAL_STATES || undefined}
      style={{ '--height': `${height}px` }}
      {...list}
    >
      {routes.map(({ from, to, rate, width, inFront, shaft, head }) => (
        <g
          key={`${from}-${to}`}
          className={`route ${inFront ? '' : 'behind'}`}
          {...option(from, to, `Arrow from state ${from + 1} to state ${to + 1}: ${withUnit(rate)}`)}
        >
          <path className="reach" d={shaft} />
          <path
            className="shaft"
            d={shaft}
            strokeWidth={width}
            strokeDasharray={rate > 0 ? undefined : '4 4'}
          />
          <path className="head" d={head} />
        </g>
      ))}
      {centres.map(({ x, y }, i) => (
        <g
          key={i}
          className="state"
          transform={`translate(${x} ${y})`}
          {...option(i, i, `State ${i + 1}: ${withUnit(rates[i])}, ${formatPercent(shares[i])} of the time`)}
        >
          <circle className="backing" r={radius} />
          <circle r={radius} fillOpacity={0.04 + (0.26 * rates[i]) / busiest} />
          <text className="state-name" y={radius > 30 ? -15 : -7} dy="0.32em">
            {i + 1}
          </text>
          <text y={radius > 30 ? 1 : 7} dy="0.32em">
            {radius > 30 ? withUnit(rates[i]) : formatNumber(rates[i], radius < 30 ? 2 : 3)}
          </text>
          {radius > 30 && (
            <text className="state-share" y={17} dy="0.32em">
              {formatPercent(shares[i])}
            </text>
          )}
        </g>
      ))}
      {routes
        .filter(({ labelled }) => labelled)
        .map(({ from, to, rate, label }) => (
          <text
            key={`${from}-${to}`}
            className="route-rate"
            {...label}
            dy="0.32em"
            aria-hidden={Boolean(list)}
          >
            {withUnit(rate)}
          </text>
        ))}
    </svg>
  );
}
