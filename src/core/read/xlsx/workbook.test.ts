import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { read, survivesDamage } from '../../../../test/files.ts';
import { range } from '../../../../test/statistics.ts';

const text = (value) => `t="inlineStr"><x:is><x:t>${value}</x:t></x:is>`;
const number = (value, style = 0) => `s="${style}"><x:f>1+1</x:f><x:v>${value}</x:v>`;

/** Sheets are lists of rows of cells, starting in column B; a null row or cell is left out. */
function workbook(sheets, properties = '') {
  const names = Object.keys(sheets);
  const row = (cells, r) =>
    cells
      ? `<x:row r="${r + 1}">${cells.map((cell, c) => (cell ? `<x:c r="${'BCD'[c]}${r + 1}" ${cell}</x:c>` : '')).join('')}</x:row>`
      : '';
  const files = {
    'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheets>${names.map((name, i) => `<sheet name="${name}" r:id="s${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, i) => `<Relationship Id="s${i}" Type="x/worksheet" Target="worksheets/${i}.xml"/>`).join('')}</Relationships>`,
    'xl/sharedStrings.xml': '<sst><si><r><t>by</t></r><r><t>tes</t></r><rPh><t>no</t></rPh></si></sst>',
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd.mm.yyyy hh:mm"/><numFmt numFmtId="165" formatCode="[Red]0.0 &quot;days&quot;"/></numFmts>' +
      '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="21"/><xf numFmtId="165"/></cellXfs></styleSheet>',
    ...Object.fromEntries(
      names.map((name, i) => [
        `xl/worksheets/${i}.xml`,
        `<x:worksheet><x:sheetData>${sheets[name].map(row).join('')}</x:sheetData></x:worksheet>`,
      ]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, xml]) => [name, strToU8(xml)])));
}

const HEADER = [text('time'), 't="s"><x:v>0</x:v>'];
const rows = (time, value = (i) => number(`1.23${i}`, 3)) => range(6).map((i) => [time(i), value(i)]);
const DATED = [[text('Report &amp; more')], null, HEADER, ...rows((i) => number(45_000 + i / 288, 1))];

test.each(
  Object.entries({
    dates: DATED,
    'times of day': [HEADER, ...rows((i) => number(0.5 + i / 288, 2))],
    'dates and decimal commas typed as text': [
      HEADER,
      ...rows(
        (i) => text(`31.01.2024 10:${10 + 5 * i}`),
        (i) => text(`1,23${i}0`),
      ),
    ],
  }),
)('reads %s', async (_, sheet) => {
  const { trace, source } = await read(workbook({ Data: sheet }));
  expect([source.format, source.unit, trace.slot, ...trace.values]).toEqual([
    'xlsx',
    'bytes',
    300,
    1.23,
    1.231,
    1.232,
    1.233,
    1.234,
    1.235,
  ]);
});

test('shows dates in either date system', async () => {
  const first = async (properties) =>
    (await read(workbook({ Data: DATED }, properties))).preview.rows[0].join(' ');
  expect(await first('')).toContain('2023-03-15T00:00:00');
  expect(await first('date1904="1"')).toContain('2027-03-16T00:00:00');
});

test('passes over a cover sheet, and reads the one that is chosen', async () => {
  const bytes = workbook({
    Cover: [[text('Made in'), number(2024)]],
    Data: DATED,
    Other: range(9).map((i) => [number(i % 4)]),
  });
  expect((await read(bytes)).preview.parts).toEqual([
    { option: 'part', noun: 'sheet', names: ['Cover', 'Data', 'Other'], chosen: 2 },
  ]);
  expect((await read(bytes, { part: 'other' })).source.total).toBe(12);
});

test("counts empty and error cells, and refuses text at the sheet's own row", async () => {
  const holed = DATED.with(4, [DATED[4][0], null]).with(5, [DATED[5][0], 't="e"><x:v>#N/A</x:v>']);
  expect((await read(workbook({ Data: holed }))).source.notes.join(' ')).toMatch(
    /Found 2 rows.*first at row 5/,
  );
  await expect(read(workbook({ Data: DATED.with(7, [DATED[7][0], text('oops')]) }))).rejects.toThrow(
    /8, "oops"/,
  );
});

test('a damaged workbook gives a trace or an InputError', () =>
  survivesDamage([workbook({ Data: DATED })], 300));
