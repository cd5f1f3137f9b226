import { Plus } from 'lucide-react';
import type { Path, Table as ParameterTable } from '../../../core/models/family.ts';
import { parameterAt, withParameter } from '../../../core/models/model.ts';
import { familyOf } from '../../../core/models/registry.ts';
import { Alert, useRefusal } from '../../controls/alert.tsx';
import { IconButton } from '../../controls/button.tsx';
import { NumberField } from '../../controls/number-field.tsx';
import type { EditorProps } from '../editor.ts';
import { Matrix } from '../matrix.tsx';

type GridProps = Pick<EditorProps<unknown>, 'params' | 'onChange'> & { table: ParameterTable<unknown> };

function Grid({ params, onChange, table }: GridProps) {
  const { title, help, columns, rows, add, remove } = table;
  const [refusal, refuse] = useRefusal(params);
  const restructure = (next: unknown) => refuse(onChange(next));
  const cell = (path: Path | null, i: number, j: number) =>
    path ? (
      <NumberField
        key={j}
        label={`${title} ${i + 1}: ${columns[j]}`}
        value={Number(parameterAt(params, path))}
        digits={3}
        onCommit={(value) => onChange(withParameter(params, path, value))}
      />
    ) : (
      <span key={j} className="diagonal">
        –
      </span>
    );
  return (
    <>
      <header>
        <h3>{title}</h3>
        {add && <IconButton icon={Plus} label={`${title}: add a row`} onClick={() => restructure(add())} />}
      </header>
      <p className="help">{rows.length > 0 ? help : 'None.'}</p>
      {rows.length > 0 && (
        <Matrix
          columns={columns}
          rows={rows.map((row, i) => row.map((path, j) => cell(path, i, j)))}
          removal={
            remove &&
            ((i) => ({ label: `${title}: remove row ${i + 1}`, onClick: () => restructure(remove(i)) }))
          }
        />
      )}
      <Alert plain text={refusal} />
    </>
  );
}

/** The editor that any family gets from its own description. */
export function TablesEditor({
  family,
  params,
  quantity,
  onChange,
  children,
}: EditorProps<unknown> & { family: string }) {
  const tables = familyOf(family).tables?.(params, quantity) ?? [];
  return (
    <>
      {children}
      <div className="editor tables" hidden={tables.length === 0}>
        {tables.map((table) => (
          <Grid key={table.title} params={params} onChange={onChange} table={table} />
        ))}
      </div>
    </>
  );
}
