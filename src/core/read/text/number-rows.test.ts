import { describe, expect, it } from 'vitest';
import { randomStream } from '../../numeric/random.ts';
import { blobSource } from '../byte-source.ts';
import { readTrace } from '../read-trace.ts';

const read = (text, options, chunkBytes?) =>
  readTrace(blobSource(new Blob([text]), 'rows', chunkBytes), options).then(
    ({ trace, source }) => ({ trace, source }),
    (error) => error.message,
  );

/** Times and sizes with every count of digits, on either side of what an integer and a double hold. */
function numberRows(count, origin) {
  const random = randomStream(1, 'rows');
  const digits = (most) => Math.floor(random() * (most + 1));
  return Array.from({ length: count }, (_, row) => [
    (origin + row + random() / 2).toFixed(digits(11)),
    (random() * 10 ** digits(18)).toFixed(digits(10)),
    String(digits(9999)),
  ]);
}

describe('rows of bare numbers', () => {
  const options = { as: 'times', time: 'time', value: 'bytes', columns: ['tokens'] };
  /** A space at the end of each line changes nothing but that the short cut is not taken. */
  const bothWays = (lines, end, chunkBytes?) =>
    Promise.all([end, ` ${end}`].map((ending) => read(lines.join(ending), options, chunkBytes)));

  it.each([
    [',', '.', '\n', -300],
    [';', ',', '\r\n', 0],
    ['\t', '.', '\n', 1.7e9],
    ['  ', '.', '\r\n', 1e5],
  ])('are read like any others with the separator %j and the mark %j', async (gap, mark, end, origin) => {
    const rows = [['time', 'bytes', 'tokens'], ...numberRows(900, origin)];
    const lines = rows.map((cells) => cells.join(gap).replaceAll('.', mark));
    lines.splice(700, 0, '', '# paused', lines[0]);
    lines[800] = [origin + 796, '1e3', 'NA'].join(gap);
    const [short, usual] = await bothWays(lines, end, 997);
    expect(short.source.records).toBe(900);
    expect(short).toEqual(usual);
  });

  it.each([
    ['3000,-5,1', 'At line 2502, the size -5 is negative'],
    ['3000,5x5,1', 'At line 2502, "5x5"'],
    [`3000,${'9'.repeat(400)},1`, 'At line 2502, '],
  ])('keep the number of a faulty line', async (fault, message) => {
    const lines = ['time,bytes,tokens', ...numberRows(2600, 0).map(String)];
    lines[2501] = fault;
    const [short, usual] = await bothWays(lines, '\n');
    expect(short).toContain(message);
    expect(short).toBe(usual);
  });

  it.each([
    ['as long as', 4],
    ['shorter than', 1],
    ['longer than', 14],
  ])('are all held where the later ones are %s the first', async (_, width) => {
    const values = Float64Array.from({ length: 150_000 }, (_value, row) => row % 7);
    const lines = Array.from(values, (value, row) => String(value).padStart(row < 80_000 ? 4 : width));
    const { trace } = await read(lines.join('\n'), {}, 50_000);
    expect(trace.values).toHaveLength(values.length);
    expect(trace.values.findIndex((value, row) => value !== values[row])).toBe(-1);
  });
});
