import { memo } from 'react';

interface SparklineProps {
  label: string;
  values: number[];
  /** A shaded band around the values. */
  band?: { low: number[]; high: number[] };
  colour: string;
  /** The vertical range; that of the values or their band by default. */
  range?: [number, number];
}

/** A small picture of a path, without axes. */
export const Sparkline = memo(function Sparkline({ label, values, band, colour, range }: SparklineProps) {
  const [least, most] = range ?? [Math.min(...(band?.low ?? values)), Math.max(...(band?.high ?? values))];
  const points = (heights: number[]) =>
    heights.map((value, i) => `${i},${(98 - (96 * (value - least)) / (most - least || 1)).toFixed(1)}`);
  return (
    <svg className="sparkline" viewBox={`0 0 ${values.length - 1} 100`} preserveAspectRatio="none">
      <title>{label}</title>
      {band && (
        <polygon
          points={[...points(band.high), ...points(band.low).reverse()].join(' ')}
          fill={colour}
          opacity={0.18}
        />
      )}
      <polyline
        points={points(values).join(' ')}
        fill="none"
        stroke={colour}
        vectorEffect="non-scaling-stroke"
      />
    </svg>
  );
});
