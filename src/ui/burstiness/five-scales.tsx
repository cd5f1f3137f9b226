import { Fragment } from 'react';
import { formatNumber } from '../../core/base/format.ts';
import type { SelfSimilarity } from '../../core/measure/burstiness/self-similarity.ts';
import { isGiven } from '../../core/measure/burstiness/traffic-forms.ts';
import { sayLength } from '../../core/measure/burstiness/verdict.ts';
import { Sparkline } from '../chart/sparkline.tsx';
import type { DrawnSeries } from '../sheets/series.ts';
import { usePalette } from '../theme.ts';
import { reasonOf } from './section-series.ts';

/** The traffic at five time scales, above Poisson traffic of the same rate. */
export function FiveScales({ series }: { series: DrawnSeries<SelfSimilarity>[] }) {
  const palette = usePalette();
  const own = series.at(0)?.result.scales;
  if (!own) return null;
  if (!isGiven(own)) {
    return (
      <section className="card sheet full fitted" aria-label="Five time scales">
        <h2>Five time scales</h2>
        <p className="help">Not available: {reasonOf(own)}.</p>
      </section>
    );
  }
  const { rows, slot, poissonSize } = own;
  const strips = series.flatMap(({ key, name, colour, result: { scales } }) =>
    isGiven(scales) ? [{ key, name, colour, paths: scales.rows.map(({ values }) => values) }] : [],
  );
  strips.splice(1, 0, {
    key: 'poisson',
    name: 'Poisson',
    colour: palette.text,
    paths: rows.map(({ poisson }) => poisson),
  });
  const tops = rows.map((_, i) => Math.max(2, ...strips.flatMap(({ paths }) => paths[i] ?? [])));
  return (
    <section className="card sheet full fitted" aria-label="Five time scales">
      <h2>Five time scales</h2>
      <p className="help">
        The start of the traffic, averaged over ever longer times. Purely random (Poisson) traffic smooths out
        toward the right; traffic with long memory stays rough.
        {poissonSize !== 1 &&
          ` The Poisson arrivals have size ${formatNumber(poissonSize)}, which gives the same variance in one slot.`}
      </p>
      <div className="five-scales">
        <span />
        {rows.map(({ length }, i) => (
          <span key={length}>
            <b>{sayLength(length, { of: 'values', unit: '', slot })}</b>{' '}
            <small>0 to {formatNumber(tops[i], 2)} × mean</small>
          </span>
        ))}
        {strips.map(({ key, name, colour, paths }) => (
          <Fragment key={key}>
            <span className="legend-name">{name}</span>
            {rows.map(({ length }, i) => (
              <div key={length}>
                {paths[i]?.length > 1 && (
                  <Sparkline
                    label={`${name}, in blocks of ${length}`}
                    values={paths[i]}
                    range={[0, tops[i]]}
                    colour={colour}
                  />
                )}
              </div>
            ))}
          </Fragment>
        ))}
      </div>
    </section>
  );
}
