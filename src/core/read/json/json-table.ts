/** JSON and JSON Lines, including what Prometheus, ffprobe, k6 and pandas write. */
import { quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { words } from '../column-names.ts';
import { BLOCKS_NAME } from '../details.ts';
import { PREVIEW_ROWS } from '../limits.ts';
import type { Format, Table } from '../table.ts';
import { applyTool } from '../tools/apply-tool.ts';
import { describeColumns, hasHeader, listColumn } from './columns.ts';
import { findLayout } from './find-layout.ts';
import { sampleTable } from './sample.ts';
import { scanRows, type JsonFile } from './scan.ts';

/** Names in a note, which must stay readable. */
const MOST_LISTED = 5;

function arraysNote(arrays: string[]): string[] {
  const names = arrays.slice(0, MOST_LISTED).map(quote).join(', ');
  const more = arrays.length > MOST_LISTED ? ' and more' : '';
  return names ? [`Arrays inside records were not read: ${names}${more}.`] : [];
}

export const openJson: Format['open'] = async (input, options) => {
  const layout = await findLayout(input, options);
  const { format, label, strands, parts } = layout;
  const { fields, arrays: found } = await sampleTable(input, layout);
  const blocks = strands.length === 1 ? found.find((name) => BLOCKS_NAME.test(words(name))) : undefined;
  const arrays = found.filter((name) => name !== blocks);
  if (fields.length === 0) {
    throw new InputError(['The JSON has no records with values to read.', ...arraysNote(found)].join(' '));
  }
  const header = hasHeader(fields, strands);
  const columns = describeColumns(fields, strands, header, options);
  if (blocks) columns.push(listColumn(blocks, columns[0].texts.length));
  const positionName = strands[0].path ? 'record' : 'line';
  const source: JsonFile = { input, layout, columns, header, positionName };
  const table: Table = {
    format,
    label,
    positionName,
    columns,
    rows: columns[0].texts.slice(0, PREVIEW_ROWS).map((_, row) => columns.map(({ texts }) => texts[row])),
    hints: { title: layout.title },
    parts,
    async scan(selection, sink, progress) {
      const report = await scanRows(source, selection, sink, progress);
      return {
        ...report,
        notes: [...(layout.notes ?? []), ...arraysNote(arrays), ...report.notes],
      };
    },
  };
  return layout.tool ? applyTool(table, layout.tool(columns), options) : table;
};
