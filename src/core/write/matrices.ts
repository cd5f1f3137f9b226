/** A Markovian model as the matrices D0 (no arrival) and D1 (an arrival) that queueing toolboxes take. */
import { InputError } from '../base/input-error.ts';
import { familyOf } from '../models/registry.ts';
import { sum } from '../numeric/matrix.ts';
import { requireModel } from './source.ts';
import { commentText, verdictComments, type Writer } from './writer.ts';

type MatrixRows = number[][];

/**
 * BuTools wants each row of D0 + D1 to sum to 0 within 1e-12, which rounding breaks for fast rates. With a row's
 * entries on one binary grid, a last place coarser than its total needs, the sum is exact in any order.
 */
function balanced({ d0, d1 }: { d0: MatrixRows; d1: MatrixRows }): [MatrixRows, MatrixRows] {
  const rows = d0.map((row, i) => {
    const grid = 2 ** (Math.ceil(Math.log2(-row[i])) - 51);
    const [quiet, arriving] = [row.with(i, 0), d1[i]].map((entries) =>
      entries.map((entry) => Math.round(entry / grid) * grid),
    );
    return [quiet.with(i, -sum(quiet) - sum(arriving)), arriving];
  });
  return [rows.map(([quiet]) => quiet), rows.map(([, arriving]) => arriving)];
}

function matrixWriter(
  id: string,
  label: string,
  extension: string,
  comment: string,
  assign: (name: string, rows: string[]) => string,
  replay: Writer['replay'],
  opening = '',
): Writer {
  return {
    id,
    label: `D0 and D1 for ${label}`,
    extension,
    content: 'matrices',
    constants: [],
    replay,
    write(source) {
      const model = requireModel(source);
      const { markovian, label: family } = familyOf(model.family);
      const process = markovian?.(model.params);
      if (!process) throw new InputError(`This ${family} model is not Markovian, so it has no D0 and D1.`);
      const { of, slot } = model.quantity;
      const matrices = balanced(process).map((rows) => rows.map((row) => row.join(', ')));
      const lines = [
        `${comment} The Burstlab model ${commentText(model.name ?? family)} as a Markovian arrival process.`,
        `${comment} Rates are per ${of === 'gaps' || slot !== null ? 'second' : 'slot'}, and count arrivals whatever their size.`,
        ...verdictComments(comment, model),
        ...(opening ? [opening] : []),
        ...matrices.map((rows, i) => assign(`D${i}`, rows)),
      ];
      return [`${lines.join('\n')}\n`];
    },
  };
}

export const python = matrixWriter(
  'python',
  'Python',
  'py',
  '#',
  (name, rows) => `${name} = numpy.matrix([\n${rows.map((row) => `    [${row}],\n`).join('')}], dtype=float)`,
  (file) => `python3 -i ${file}`,
  'import numpy\n',
);

export const matlab = matrixWriter(
  'matlab',
  'MATLAB',
  'm',
  '%',
  (name, rows) =>
    `${name} = [\n${rows.map((row) => `    ${row}\n`).join('')}];${name === 'D1' ? '\nMAP = {D0, D1};' : ''}`,
  (file) => `octave --persist ${file}`,
);

export const r = matrixWriter(
  'r',
  'R',
  'R',
  '#',
  (name, rows) => `${name} <- rbind(\n${rows.map((row) => `  c(${row})`).join(',\n')}\n)`,
  (file) => `R_PROFILE_USER=${file} R`,
);
