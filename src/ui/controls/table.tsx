import type { ReactNode } from 'react';

interface TableProps {
  /** The columns' headings. Null leaves the corner above the rows' headings empty. */
  head?: ReactNode[];
  /** What a screen reader calls an empty corner. */
  corner?: string;
  /** Each starts with its heading. */
  rows: ReactNode[][];
  /** For each row, where rows change places: what tells it from the others, and its tooltip. */
  marks?: { key: string; title: string }[];
}

/** A table of figures. */
export function Table({ head, corner, rows, marks }: TableProps) {
  const headings = head?.map((text, i) =>
    text === null && !corner ? (
      <td key={i} aria-hidden />
    ) : (
      <th key={i} scope="col" aria-label={i === 0 ? corner : undefined}>
        {text}
      </th>
    ),
  );
  return (
    <table className="figures">
      {headings && (
        <thead>
          <tr>{headings}</tr>
        </thead>
      )}
      <tbody>
        {rows.map(([heading, ...cells], i) => (
          <tr key={marks?.[i].key ?? i} title={marks?.[i].title}>
            <th scope="row">{heading}</th>
            {cells.map((cell, column) => (
              <td key={column}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
