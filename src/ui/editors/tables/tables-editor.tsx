import { Plus } from 'lucide-react';
import type { WorkspaceModel } from '../../../core/document/schema.ts';
import type { Path, Table as ParameterTable } from '../../../core/models/family.ts';
import { parameterAt, withParameter } from '../../../core/models/model.ts';
import { familyOf } from '../../../core/models/registry.ts';
import { setParams } from '../../../state/models.ts';
import { Alert, useRefusal } from '../../controls/alert.tsx';
import { IconButton } from '../../controls/button.tsx';
import { NumberField } from '../../controls/number-field.tsx';
import { Matrix } from '../matrix.tsx';

function Grid({ model, table }: { model: WorkspaceModel; table: ParameterTable<unknown> }) {
  const { title, help, columns, rows, add, remove } = table;
  const { params } = model;
  const [refusal, refuse] = useRefusal(params);
  const restructure = (next: unknown) => refuse(setParams(model, next));
  const cell = (path: Path | null, i: number, j: number) =>
    path ? (
      <NumberField
        key={j}
        label={`${title} ${i + 1}: ${columns[j]}`}
        value={Number(parameterAt(params, path))}
        digits={3}
        onCommit={(value) => setParams(model, withParameter(params, path, value))}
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
export function TablesEditor({ model }: { model: WorkspaceModel }) {
  const tables = familyOf(model.family).tables?.(model.params, model.quantity) ?? [];
  return (
    <div className="editor tables" hidden={tables.length === 0}>
      {tables.map((table) => (
        <Grid key={table.title} model={model} table={table} />
      ))}
    </div>
  );
}
