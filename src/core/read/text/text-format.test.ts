import { describe, expect, it } from 'vitest';
import { blobSource } from '../byte-source.ts';
import { MOST_ROW_BYTES, SAMPLE_ROWS } from '../limits.ts';
import { readTrace } from '../read-trace.ts';

const read = (content, options?) => readTrace(blobSource(new Blob([content]), 'trace'), options);
const CLEAN = 'time,größe\n0.5,1200\n0.75,64\n2,300\n';

describe('spellings of one table', () => {
  it.each([
    ['clean', CLEAN],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['tabs', CLEAN.replaceAll(',', '\t')],
    ['bars', CLEAN.replaceAll(',', ' | ')],
    ['a byte-order mark', `\uFEFF${CLEAN}`],
    ['UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(CLEAN, 'latin1')],
    ['decimal commas', 'sep=;\nZeit;Größe\n0,5;1.200\n0,75;64\n2;300'],
    ['decimal commas between spaces', '0,5 1200\n0,75 64\n2 300'],
    ['quoted thousands', 'time,size\n0.5,"1,200"\n0.75,64\n2,300'],
    ['spaced thousands', 'time;size\n0,5;1\u00a0200\n0,75;64\n2;300'],
    ['single quotes', "'time','size'\n'0.5','1200'\n'0.75','64'\n'2','300'"],
    ['aligned', 'time (s)   packet size\n  0.5   1200\n 0.75     64 \n    2    300'],
    ['titles', 'Trace 7,\nExported,2024-01-31\n,\ntime,size\n0.5,1200\n0.75,64\n2,300'],
    ['a row of units', 'time,size\ns,bytes\n0.5,1200\n0.75,64\n2,300'],
    ['comments', '# a\n% b\n0.5,1200\n// c\n0.75,64 # d\n2,300'],
    ['Markdown fences', `\`\`\`csv\n${CLEAN}\`\`\``],
    ['ragged rows', 'time,size,note\n0.5,1200\n0.75,64,a,b\n2,300,c'],
    ['quoted separators', 'note,time,size\n"a,\n""b""",0.5,1200\n"c" d,0.75,64\n5" disk,2,300'],
    ['a repeated header', 'time,size\n0.5,1200\ntime,size\n0.75,64\n2,300'],
    ['a row of totals', 'no,time,size\n1,0.5,1200\n2,0.75,64\n3,2,300\nTotal,3.25,1564'],
    [
      'dates between spaces',
      '2024-01-31 23:59:59.5 1200\n2024-01-31 23:59:59.75 64\n2024-02-01 00:00:01 300',
    ],
    [
      'a date and a clock',
      'Date,Time,n\n31.1.24,23:59:59.5,1200\n31.1.24,23:59:59.75,64\n1.2.24,0:00:01,300',
    ],
    ['times of day over midnight', '23:59:59.5,1200\n23:59:59.75,64\n00:00:01,300'],
  ])('%s', async (_, content) => {
    const { trace } = await read(content);
    expect([...trace.times]).toEqual([0, 0.25, 1.5]);
    expect([...trace.sizes]).toEqual([1200, 64, 300]);
  });

  it('decodes a legacy header', async () => {
    expect((await read(Buffer.from(CLEAN, 'latin1'), { value: 'größe' })).source.total).toBe(1564);
  });
});

it.each([
  (clock) => `1/31/2024 ${clock} PM`,
  (clock) => `[31/Jan/2024:${clock} +05:30]`,
  (clock) => `Wed Jan 31 ${clock} 2024`,
  (clock) => clock,
])('reads dates within a minute as it does across minutes (%#)', async (spell) => {
  const clocks = ['10:04:05', '10:04:07.25', '10:04:59.125', '10:05:00', '10:05:01.5', '11:05:02'];
  const { trace } = await read(clocks.map(spell).join('\n'));
  expect([...trace.times]).toEqual([0, 2.25, 54.125, 55, 56.5, 3657]);
  await expect(read(['10:04:05', '10:04:06', '10:04:75'].map(spell).join('\n'))).rejects.toThrow(/line 3/);
});

describe('one column', () => {
  it.each([
    ['1, 2, 3, 4', [1, 2, 3, 4]],
    ['5 3  8\n', [5, 3, 8]],
    ['1,5;2,5;3', [1.5, 2.5, 3]],
    ['1,5 2,5 3', [1.5, 2.5, 3]],
    ['value\n2,5\n1,5', [2.5, 1.5]],
    ['2,5\n1\n3,25', [2.5, 1, 3.25]],
    ['1,200\n980\n12,345', [1200, 980, 12345]],
    ['1.200\n980\n12.345', [1200, 980, 12345]],
    ['1.200\n9.801\n2.345', [1.2, 9.801, 2.345]],
    ['−2\n+1e3\n.5\n８', [-2, 1000, 0.5, 8]],
  ])('%j', async (text, values) => {
    expect([...(await read(text)).trace.values]).toEqual(values);
  });

  it('reads one line that is longer than a row may be', async () => {
    expect((await read('12, 7, '.repeat(MOST_ROW_BYTES / 2))).source.records).toBe(MOST_ROW_BYTES);
  });

  it('says when a mark is in doubt, and takes the answer', async () => {
    expect((await read('v\n1,234\n5')).source.notes.join()).toMatch(/"1,234".*thousands/);
    expect((await read('v\n1,234\n5', { decimalMark: ',' })).source.total).toBe(6.234);
    expect((await read('7,5\n2,5')).source.notes.join()).toMatch(/decimal commas/);
    expect((await read('7,5\n2,5', { decimalMark: ',' })).source.total).toBe(10);
  });
});

describe('the order of day and month', () => {
  const AMBIGUOUS = '01/02/2024 10:00\n01/03/2024 10:00';

  it('is asked for when nothing tells it', async () => {
    await expect(read(AMBIGUOUS)).rejects.toThrow(/line 1, "01\/02\/2024 10:00".*date order/);
    expect((await read(AMBIGUOUS, { dateOrder: 'mdy' })).source.duration).toBe(86_400);
    expect((await read(AMBIGUOUS, { dateOrder: 'dmy' })).source.duration).toBe(29 * 86_400);
  });

  it('is taken from a date far down the file', async () => {
    const { source, preview } = await read(`${'01/02/2024\n'.repeat(2 * SAMPLE_ROWS)}01/13/2024`);
    expect(source.duration).toBe(11 * 86_400);
    expect(preview.plan.dateOrder).toBe('mdy');
  });

  it('does not matter within one day', async () => {
    expect((await read('01/02/2024 10:00\n01/02/2024 10:05')).source.duration).toBe(300);
  });

  it('must hold for every row', async () => {
    await expect(read('13/01/2024\n01/13/2024')).rejects.toThrow(/line 2.*day first/);
  });
});
