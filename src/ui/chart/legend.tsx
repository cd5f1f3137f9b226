import { memo } from 'react';
import { selectedModel, useWorkspace } from '../../state/workspace.ts';
import type { Figure, Line } from './figure.ts';
import { shortNames } from './short-names.ts';

/** More would squeeze the plot, so the rest is scrolled to. */
const MOST_ROWS = 3;
/** The characters that a name is cut to when the legend is crowded. */
const SHORT_NAME = 18;

/** From a generous guess in pixels: an entry's mark and gaps, and each of its characters. */
function rowsFor(lines: Line[], width: number): number {
  let [rows, left] = [0, 0];
  for (const { name, note } of lines) {
    const needed = 30 + 6.5 * (name.length + (note ? note.length + 2 : 0));
    if (needed > left) [rows, left] = [rows + 1, width];
    left -= needed;
  }
  return rows;
}

export const Legend = memo(function Legend({ figure, width }: { figure: Figure; width: number }) {
  const selected = useWorkspace((workspace) => selectedModel(workspace)?.name);
  const room = Math.max(200, width - 20);
  const listed = figure.lines.filter(({ unlisted }) => !unlisted);
  const full = listed.map(({ name }) => name);
  const names = rowsFor(listed, room) > MOST_ROWS ? shortNames(full, SHORT_NAME) : full;
  const entries = listed.map((line, i) => ({ ...line, name: names[i], fullName: line.name }));
  const rows = rowsFor(entries, room);
  // Where some are out of sight, the selected model follows the first line, which is the trace.
  const leads = (entry: (typeof entries)[number]) =>
    Number(entry === entries[0] || entry.fullName === selected);
  const ordered = rows > MOST_ROWS ? entries.toSorted((a, b) => leads(b) - leads(a)) : entries;
  const ghost = listed.find(({ moving }) => moving);
  return (
    <ul className="legend" aria-label="Legend" style={{ '--rows': Math.min(MOST_ROWS, rows) }}>
      {ordered.map(({ key, style, colour, name, fullName, note }) => (
        <li key={key} className={fullName === selected ? 'selected' : undefined} title={fullName}>
          <i className={style} style={{ color: colour }} />
          <span className="legend-name">{name}</span>
          {note && <span>({note})</span>}
        </li>
      ))}
      {ghost && (
        <li className="ghost">
          <i style={{ color: ghost.colour }} />
          before
        </li>
      )}
    </ul>
  );
});
