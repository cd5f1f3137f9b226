import { memo } from 'react';
import type { Figure } from './figure.ts';

export const Legend = memo(function Legend({
  figure: { lines: all, misfit },
  width,
}: {
  figure: Figure;
  width: number;
}) {
  const lines = all.filter(({ unlisted }) => !unlisted);
  // A generous guess that ignores the misfit's digits, so that the height stays put while they change.
  const needed = lines.reduce(
    (total, line) =>
      total +
      30 +
      6.5 * (Math.min(line.style ? 40 : 18, line.name.length) + (line.note?.length ?? -2) + 2) +
      (line.misfit ? 80 : 0),
    0,
  );
  return (
    <ul
      className="legend"
      aria-label="Legend"
      style={{ '--rows': Math.min(3, Math.ceil(needed / Math.max(200, width - 20))) }}
    >
      {lines.map((line) => (
        <li key={line.key}>
          <i className={line.style} style={{ color: line.colour }} />
          <span className="legend-name">{line.name}</span>
          {line.note && <span>({line.note})</span>}
          {line.misfit && (
            <span title={misfit}>
              off by <b>{line.misfit}</b>
            </span>
          )}
        </li>
      ))}
    </ul>
  );
});
