import { describe, expect, it } from 'vitest';
import { InputError } from '../base/input-error.ts';
import { blobSource } from './byte-source.ts';
import { MOST_COLUMNS, MOST_ROW_BYTES, SAMPLE_ROWS } from './limits.ts';
import { previewTrace, readTrace } from './read-trace.ts';
import { RowStore } from './row-store.ts';

const input = (content) => blobSource(new Blob([content]), 'trace');
const read = (content, options?) => readTrace(input(content), options);
const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');
const notesOf = ({ source }) => source.notes.join(' ');

describe('guessing the plan', () => {
  it.each([
    ['values', '5\n-3\n8', 'series', null, 1],
    ['one value', '5', 'series', null, 1],
    ['a constant', lines(50, () => 42), 'series', null, 1],
    ['a short rise', '1\n2\n9\n11', 'series', null, 1],
    ['an index alone', lines(50, (i) => i + 1), 'series', null, 1],
    ['a long rise', lines(50, (i) => i * i), 'times', 1, null],
    ['a header of times', 'time\n1\n2\n9', 'times', 1, null],
    ['a header of response times', 'response_time\n4\n2\n9', 'series', null, 1],
    ['a header of gaps', 'inter-arrival time\n4\n2\n9', 'gaps', 1, null],
    ['epoch times', '1700000000\n1700000007', 'times', 1, null],
    ['an index and values', '1,50\n2,30\n3,80', 'series', null, 2],
    ['times and sizes', '0.1 50\n0.25 30\n0.9 80', 'times', 1, 2],
    ['an index, times and sizes', '1 0.1 50\n2 0.25 30\n3 0.9 80', 'times', 2, 3],
    ['a grid', 'time,n\n0,5\n60,3\n120,8', 'series', 1, 2],
    ['names in a comment', '# size time\n5 0.1\n3 0.25\n8 0.9', 'times', 2, 1],
    ['an unnamed pandas series', ',0\n0,5\n1,3\n2,8', 'series', null, 2],
    ["R's row names", '"x"\n"1" 5\n"2" 3\n"3" 8', 'series', null, 2],
  ])('%s', async (_, text, as, time, value) => {
    const { preview, trace } = await read(text);
    expect(preview.plan).toMatchObject({ as, time, value });
    const { timeUnit } = preview.plan;
    expect((await read(text, { as, time, value, timeUnit: timeUnit ?? undefined })).trace).toEqual(trace);
  });

  it('takes a time unit to mean times', async () => {
    const { trace } = await read('1\n2\n9\n11', { timeUnit: 'ms' });
    expect([...trace.times]).toEqual([0, 0.001, 0.008, 0.01]);
  });

  it.each([
    ['time (ms)\n0\n1500', 1.5, /milliseconds/],
    ['time_us\n0\n1500', 0.0015, /microseconds/],
    ['Time [min]\n0\n2', 120, /minutes/],
    ['time\n0\n2', 2, /seconds were assumed/],
    ['1700000000000\n1700000000250', 0.25, /1970/],
    ['1700000000000000001\n1700000000000000004\n1700000000000001002', 1001e-9, /nanoseconds/],
    ['date\n45000.0034722222\n45000.0069444444', 300, /spreadsheet/],
  ])('finds the unit of %j', async (text, duration, note) => {
    const reading = await read(text);
    expect(reading.source.duration / duration).toBeCloseTo(1, 7);
    expect(notesOf(reading)).toMatch(note);
  });

  it('keeps nanoseconds on epoch seconds', async () => {
    const { trace } = await read('1700000000.000000001\n1700000000.000000004\n1700000001');
    expect(trace.times[1]).toBeCloseTo(3e-9, 18);
  });

  it.each([
    ['bytes', 'bytes'],
    ['size (bits)', 'bits'],
    ['ContextTokens', 'tokens'],
    ['size', ''],
    ['bytes/s', 'bytes'],
  ])('gives the header %j the unit %j', async (name, unit) => {
    expect((await read(`${name}\n5\n3`)).source.unit).toBe(unit);
  });

  it('finds a column by name, in any case, or by number', async () => {
    for (const value of ['B', 'b', 2, '2'])
      expect((await read('a,B\n5,1\n3,2', { value })).source.total).toBe(3);
  });
});

describe('collecting', () => {
  it('sorts arrivals with their columns, keeping ties in file order', async () => {
    const reading = await read('time,size,k\n5,1,10\n2,2,20\n5,3,30\n2.5,4,40', { columns: ['k'] });
    const { times, sizes, columns } = reading.trace;
    expect([...times]).toEqual([0, 0.5, 3, 3]);
    expect([...sizes]).toEqual([2, 4, 1, 3]);
    expect([...columns[0].values]).toEqual([20, 40, 10, 30]);
    expect(notesOf(reading)).toMatch(/2 steps back.*1 arrival at the same time.*too coarse/);
  });

  it('leaves missing slots unknown, and sums repeated times', async () => {
    const times = [0, 60, 120, 120, 180, 240, 420, 480, 540];
    const reading = await read(`time,value\n${lines(9, (i) => `${times[i]},${i + 1}`)}`);
    expect(reading.trace.slot).toBe(60);
    expect([...reading.trace.values]).toEqual([1, 2, 7, 5, 6, NaN, NaN, 7, 8, 9]);
    expect(reading.source).toMatchObject({ records: 9, total: 45, duration: 540 });
    expect(notesOf(reading)).toMatch(/1 repeated time.*2 missing slots/);
  });

  it('reads arrivals when the grid does not last', async () => {
    const text = lines(2 * SAMPLE_ROWS, (i) => `${i < SAMPLE_ROWS ? i / 2 : i ** 1.5},7`);
    expect((await previewTrace(input(text))).plan.as).toBe('series');
    expect((await read(text)).preview.plan.as).toBe('times');
  });

  it('turns n gaps into n arrivals', async () => {
    for (const choice of [{}, { value: 1 }, { time: 1 }]) {
      const { trace, source } = await read('500\n250\n1000', { as: 'gaps', timeUnit: 'ms', ...choice });
      expect([...trace.gaps]).toEqual([0.5, 0.25, 1]);
      expect([...trace.times]).toEqual([0, 0.25, 1.25]);
      expect(source).toMatchObject({ records: 3, duration: 1.25, total: null });
    }
  });

  it('keeps file order for a series with irregular times', async () => {
    const { trace, preview } = await read('time,v\n5,1\n2,2\n2.1,3\n9,4', { as: 'series' });
    expect([...trace.values]).toEqual([1, 2, 3, 4]);
    expect(preview.plan.time).toBeNull();
  });

  it('counts blanks and missing values', async () => {
    const reading = await read('value\nNA\n5\n\n\nNaN\n#N/A\nnull\n3\n');
    expect([...reading.trace.values]).toEqual([5, 3]);
    expect(notesOf(reading)).toMatch(
      /2 blank lines, first at line 4.*4 rows with a blank or missing.*line 2/,
    );
  });

  it('reports progress up to 1', async () => {
    const seen = [];
    await readTrace(blobSource(new Blob(['5\n3\n8\n1\n']), 'trace', 2), {}, (fraction) =>
      seen.push(fraction),
    );
    expect(seen).toEqual([0.25, 0.5, 0.75, 1, 1]);
  });
});

describe('bad input', () => {
  it.each([
    ['no bytes', '', {}, /empty/],
    ['only spaces', ' \n\n', {}, /empty/],
    ['binary', Uint8Array.from({ length: 256 }, (_, i) => i), {}, /binary/],
    ['prose', 'hello\nworld', {}, /no numbers/],
    ['JSON', '{"a": 1, "b": 2}', {}, /JSON/],
    ['only missing values', 'a,b\n1,NaN\n2,NaN', { value: 'b' }, /no numbers.*missing/],
    ['text among numbers', '1\n2\nabc\n4', {}, /line 3, "abc"/],
    ['text under the header', 'value\nabc\n2\n4', {}, /line 2, "abc"/],
    ['text in the first row', '0.1,abc\n0.2,5\n0.7,6', {}, /line 1, "abc"/],
    ['text after a quoted line end', 'v,n\n1,"a\nb"\n7,c\nx,d', {}, /line 5, "x"/],
    ['infinity', '1\nInfinity', {}, /line 2.*finite/],
    ['overflow', '1\n1e999', {}, /line 2.*too large/],
    ['an overflowing sum', '1e308\n1e308', {}, /line 2.*too large/],
    ['an open quote', 'v,n\n1,a\n2,"b\n3,c', {}, /line 3.*quote/],
    ['an open quote before another', 'v,n\n1,"a"\n2,"b\n3,"c"', {}, /line 3.*quote/],
    ['an unknown column', 'a,b\n1,2', { value: 'c' }, /no column "c".*1 "a", 2 "b"/],
    ['a negative gap', '1\n-2', { as: 'gaps' }, /line 2.*negative/],
    ['a negative size', 'time,size\n0,1\n0.3,-2\n5,1', {}, /line 3.*negative/],
    ['one column twice', 'a,b\n1,2', { time: 1, value: 1 }, /both/],
    ['a series off the grid', 't,v\n0,1\n1,2\n2.6,3', { as: 'series', time: 1 }, /regular grid/],
    ['a long line', `1\n2\n${'3'.repeat(3 * MOST_ROW_BYTES)}`, {}, /Line 3 is longer/],
    ['too many columns', `1,2\n1,2\n${'3,'.repeat(MOST_COLUMNS + 1)}`, {}, /Line 3 has more than/],
  ])('%s', async (_, content, options, message) => {
    const error = await read(content, options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it('refuses more rows than the limit', () => {
    const store = new RowStore({ time: null, value: 0, further: [] }, 1);
    store.add(0, 1, new Float64Array(0));
    expect(() => store.add(0, 1, new Float64Array(0))).toThrow(/more than 1 row/);
  });

  it('still previews under wrong options, and before a damaged row', async () => {
    const preview = await previewTrace(input('time,size\n0.5,10\n0.7,20\n"'), { value: 'nothing' });
    expect(preview.columns.map(({ name }) => name)).toEqual(['time', 'size']);
    expect(preview.rows[0]).toEqual(['0.5', '10']);
    expect(preview.plan).toEqual({
      as: 'times',
      time: 1,
      value: 2,
      timeUnit: 's',
      meaning: 'amount',
    });
  });
});
