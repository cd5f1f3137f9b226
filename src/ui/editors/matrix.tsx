import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../controls/button.tsx';

interface MatrixProps {
  columns: string[];
  /** The cells of each row. */
  rows: ReactNode[];
  /** The button that removes a row, where rows can be removed. */
  removal?: (row: number) => { label: string; disabled?: boolean; onClick: () => void };
}

/** Numbered rows of fields. */
export function Matrix({ columns, rows, removal }: MatrixProps) {
  return (
    <div className="matrix" style={{ '--states': columns.length - 1 }}>
      <div className="matrix-row" aria-hidden>
        <span />
        {columns.map((column) => (
          <span key={column}>{column}</span>
        ))}
      </div>
      {rows.map((cells, i) => (
        <div key={i} className="matrix-row">
          <span aria-hidden>{i + 1}</span>
          {cells}
          {removal && <IconButton icon={Trash2} {...removal(i)} />}
        </div>
      ))}
    </div>
  );
}
