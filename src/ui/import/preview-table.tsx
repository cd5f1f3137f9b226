import type { Preview } from '../../core/read/reading.ts';

/** The first rows, with the columns in use marked. */
export function PreviewTable({ preview: { label, columns, rows, plan } }: { preview: Preview }) {
  const roles = columns.map((_, i) => {
    if (i + 1 === plan.time) return plan.as === 'gaps' ? 'gap' : 'time';
    if (i + 1 === plan.value) return plan.as === 'series' ? 'value' : 'size';
    return i + 1 === plan.where?.column ? 'filter' : null;
  });
  return (
    // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- It scrolls sideways, which takes the focus.
    <div className="preview" tabIndex={0}>
      <table>
        <caption>{label}: the first rows</caption>
        <thead>
          <tr>
            {columns.map(({ name }, i) => (
              <th key={i} className={roles[i] ? 'used' : undefined}>
                {name} {roles[i] && <span className="badge">{roles[i]}</span>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, 6).map((row, r) => (
            <tr key={r}>
              {roles.map((role, i) => (
                <td key={i} className={role ? 'used' : undefined}>
                  {row[i]?.slice(0, 200)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
