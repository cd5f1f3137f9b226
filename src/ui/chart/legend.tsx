import { memo } from 'react';
import type { Figure } from './figure.ts';

/** From a generous guess that ignores the misfit's digits, so that the height stays put while they change. */
function rowsFor(lines: Figure['lines'], width: number): number {
  let [rows, left] = [0, 0];
  for (const { style, name, note, misfit } of lines) {
    const needed =
      30 + 6.5 * (Math.min(style ? 40 : 18, name.length) + (note?.length ?? -2) + 2) + (misfit ? 80 : 0);
    if (needed > left) [rows, left] = [rows + 1, width];
    left -= needed;
  }
  return rows;
}

export const Legend = memo(function Legend({ figure, width }: { figure: Figure; width: number }) {
  const lines = figure.lines.filter(({ unlisted }) => !unlisted);
  return (
    <ul
      className="legend"
      aria-label="Legend"
      style={{ '--rows': Math.min(3, rowsFor(lines, Math.max(200, width - 20))) }}
    >
      {lines.map((line) => (
        <li key={line.key}>
          <i className={line.style} style={{ color: line.colour }} />
          <span className="legend-name">{line.name}</span>
          {line.note && <span>({line.note})</span>}
          {line.misfit && (
            <span title={figure.misfit}>
              off by <b>{line.misfit}</b>
            </span>
          )}
        </li>
      ))}
    </ul>
  );
});
