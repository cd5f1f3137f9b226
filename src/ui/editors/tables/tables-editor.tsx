import { Plus, Trash2 } from 'lucide-react';
import type { WorkspaceModel } from '../../../core/document/schema.ts';
import type { Table } from '../../../core/models/family.ts';
import { parameterAt, withParameter } from '../../../core/models/model.ts';
import { familyOf } from '../../../core/models/registry.ts';
import { useCurves } from '../../../state/curves.ts';
import { setParams } from '../../../state/models.ts';
import { Alert, useRefusal } from '../../controls/alert.tsx';
import { IconButton } from '../../controls/button.tsx';
import { NumberField } from '../../controls/number-field.tsx';
import { usePaced } from '../../use-paced.ts';

function Grid({
  model,
  table: { title, help, columns, rows, add, remove },
}: {
  model: WorkspaceModel;
  table: Table<unknown>;
}) {
  const { params } = model;
  const [refusal, refuse] = useRefusal(params);
  const restructure = (next: unknown) => refuse(setParams(model, next));
  return (
    <>
      <header>
        <h3>{title}</h3>
        {add && <IconButton icon={Plus} label={`${title}: add a row`} onClick={() => restructure(add())} />}
      </header>
      <p className="help">{rows.length > 0 ? help : 'None.'}</p>
      <div className="matrix" style={{ '--states': columns.length - 1 }} hidden={rows.length === 0}>
        <div className="matrix-row" aria-hidden>
          <span />
          {columns.map((column) => (
            <span key={column}>{column}</span>
          ))}
        </div>
        {rows.map((row, i) => (
          <div key={i} className="matrix-row">
            <span aria-hidden>{i + 1}</span>
            {row.map((path, j) =>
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
              ),
            )}
            {remove && (
              <IconButton
                icon={Trash2}
                label={`${title}: remove row ${i + 1}`}
                onClick={() => restructure(remove(i))}
              />
            )}
          </div>
        ))}
      </div>
      <Alert plain text={refusal} />
    </>
  );
}

function Figures({ id }: { id: number }) {
  const facts = usePaced(useCurves((curves) => curves.results[id]?.description.facts));
  if (!facts?.length) return null;
  return (
    <table className="figures">
      <tbody>
        {facts.map(([name, text]) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            <td>{text}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** The editor that any family gets from its own description. */
export function TablesEditor({ model }: { model: WorkspaceModel }) {
  const family = familyOf(model.family);
  return (
    <div className="editor tables">
      <header>
        <h2>{family.label}</h2>
      </header>
      <p className="help">{family.summary}</p>
      {family.tables?.(model.params, model.quantity).map((table) => (
        <Grid key={table.title} model={model} table={table} />
      ))}
      <Figures id={model.id} />
    </div>
  );
}
