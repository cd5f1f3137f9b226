/** The options of `calc`, made from the calculators' fields. */
import { expected, fits, parseAmount, type Field } from '../../core/base/amounts.ts';
import type { List } from '../../core/calculators/calculator.ts';
import type { OfferedTraffic } from '../../core/calculators/from-traffic.ts';
import { MOST_ROWS } from '../../core/calculators/question.ts';
import { DEFAULT_SEED } from '../../core/models/model.ts';
import { MOST_SEED } from '../../core/numeric/random.ts';
import type { ReadOptions } from '../../library/types.ts';
import { openTraffic } from '../open-traffic.ts';
import type { Option } from '../option.ts';
import { READ_OPTIONS } from '../read-options.ts';
import { tellNotes } from '../terminal.ts';
import { textWhere, whole } from '../value-types.ts';

const PLACEHOLDERS = {
  number: 'X',
  count: 'N',
  load: 'A',
  time: 'TIME',
  rate: 'RATE',
  share: 'SHARE',
  data: 'SIZE',
  flow: 'RATE',
};

function read(field: Field, text: string): number | undefined {
  const value = parseAmount(field.kind, text);
  return fits(field, value) ? value : undefined;
}

export const fieldOption = (field: Field) => ({
  value: {
    placeholder: PLACEHOLDERS[field.kind],
    expects: expected(field),
    parse: (text: string) => read(field, text),
  },
  help: field.help,
});

export function listOption({ label, columns }: List): Option<number[][]> {
  const shape = columns.map((field) => field.label.toLowerCase()).join(':');
  return {
    value: {
      placeholder: 'ROW,...',
      expects: `up to ${MOST_ROWS} rows with commas, each ${shape} (${columns.map(expected).join('; ')})`,
      parse(text) {
        const rows = text.split(',').map((row) => row.split(':'));
        if (rows.length > MOST_ROWS || rows.some((row) => row.length !== columns.length)) return undefined;
        const values = rows.map((row) => row.map((cell, i) => read(columns[i], cell) ?? NaN));
        return values.flat().some(Number.isNaN) ? undefined : values;
      },
    },
    help: `${label}, each ${shape}`,
  };
}

export const SOURCE_OPTIONS = {
  trace: {
    value: textWhere('FILE', "a file's name", Boolean),
    help: 'Take the traffic from this trace or model file',
  },
  simulate: { help: 'Check the answer by simulating that traffic' },
  seed: { value: whole('S', 0, MOST_SEED), help: `Seeds the simulation (default ${DEFAULT_SEED})` },
  ...READ_OPTIONS,
};

export async function openSource(
  file: string,
  options: ReadOptions,
  seed = DEFAULT_SEED,
): Promise<OfferedTraffic> {
  const { name, subject, traffic, notes } = await openTraffic(file, options);
  tellNotes(notes.filter((note) => !traffic.notes.includes(note)));
  return { name, subject, traffic, seed };
}
