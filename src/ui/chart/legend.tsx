import type { Figure } from './figure.ts';

export function Legend({ figure: { lines, misfit } }: { figure: Figure }) {
  return (
    <ul className="legend" aria-label="Legend" style={{ '--rows': Math.min(3, Math.ceil(lines.length / 2)) }}>
      {lines.map((line) => (
        <li key={line.key}>
          <i style={{ background: line.colour }} />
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
}
