import { describe, expect, it } from 'vitest';
import { blobSource } from '../byte-source.ts';
import { previewTrace, readTrace } from '../read-trace.ts';
import { jsonFormat } from './json-format.ts';
import { MOST_DEPTH, MOST_RECORD_BYTES } from './limits.ts';

const raw = (content) =>
  typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content);
const inputOf = (content) => blobSource(new Blob([raw(content)]), 'trace');
const read = (content, options) => readTrace(inputOf(content), options);
const lines = (records) => records.map((record) => JSON.stringify(record)).join('\n');
const notesOf = ({ source }) => source.notes.join(' ');

const TIMES = [0, 0.5, 2, 2.25];
const SIZES = [10, 20, 30, 45];
const byIndex = (list) => Object.fromEntries(list.entries());
const RECORDS = TIMES.map((time, i) => ({ time, size: SIZES[i] }));
const PAIRS = TIMES.map((time, i) => [time, SIZES[i]]);
const ARRIVALS = { records: 4, duration: 2.25, total: 105 };

describe('shapes', () => {
  it.each([
    ['JSON Lines', `${lines(RECORDS).replace('\n', '\r\n\r\n')}\n\n`],
    ['lines of arrays', lines(PAIRS)],
    ['concatenated values', RECORDS.map((record) => JSON.stringify(record, null, 2)).join('')],
    ['concatenated arrays', lines([RECORDS.slice(0, 2), RECORDS.slice(2)])],
    ['a JSON text sequence', RECORDS.map((record) => `\x1e${JSON.stringify(record)}\n`).join('')],
    ['a byte-order mark', `\uFEFF${lines(RECORDS)}`],
    ['UTF-16', Buffer.from(`\uFEFF${lines(RECORDS)}`, 'utf16le')],
    ['records', RECORDS],
    ['pairs', PAIRS],
    ['pairs under a header', [['time', 'size'], ...PAIRS]],
    ['numeric strings', RECORDS.map(({ time, size }) => ({ time: `${time}`, size: ` ${size}` }))],
    [
      'nested fields',
      RECORDS.map(({ time, size }) => ({ ids: [1, { size: 9 }], at: { time }, body: { size } })),
    ],
    ['column arrays', { size: SIZES, time: TIMES, unit: 's' }],
    ['the split orient', { columns: ['time', 'size'], index: [0, 1, 2, 3], data: PAIRS }],
    ['the columns orient', { time: byIndex(TIMES), size: byIndex(SIZES) }],
    ['the index orient', byIndex(RECORDS)],
    [
      'the table orient',
      {
        schema: { fields: [{ name: 'time', type: 'number' }], primaryKey: ['index'] },
        data: RECORDS.map((record, index) => ({ index, ...record })),
      },
    ],
    ['a wrapped array', { ok: true, reply: { count: 4, items: RECORDS } }],
    ['wrapped columns', { results: [{ id: 'a', Timestamps: TIMES, Values: SIZES }] }],
    ['a list of series', [{ target: 'a', datapoints: PAIRS }]],
  ])('reads %s', async (_, content) => {
    expect((await read(content)).source).toMatchObject(ARRIVALS);
  });

  it('reads an array of numbers as a series', async () => {
    expect((await read([3, 1, 4, 1])).source).toMatchObject({ format: 'json', kind: 'series', total: 9 });
  });

  it('reads a few long arrays as columns', async () => {
    const times = Array.from({ length: 50 }, (_, i) => i * i);
    expect((await read([times, times.map(() => 2)])).source).toMatchObject({ records: 50, total: 100 });
  });

  it('takes times from an index of epoch milliseconds', async () => {
    const { source } = await read({ load: { 1700000000000: 3, 1700000060000: 1, 1700000120000: 4 } });
    expect(source).toMatchObject({ kind: 'series', total: 8 });
    expect(notesOf({ source })).toMatch(/milliseconds/);
  });

  it('reads the longest of several tables, or the chosen one', async () => {
    const file = { small: [5, 3], large: RECORDS };
    expect((await read(file)).preview.parts).toMatchObject([{ names: ['small', 'large'], chosen: 2 }]);
    expect((await read(file, { part: 'small' })).source.total).toBe(8);
  });

  it('reads past the sample', async () => {
    const time = Array.from({ length: 30_000 }, (_, i) => i + (i % 7) / 8);
    const records = time.map((t) => ({ time: t, size: 2 }));
    for (const file of [records, lines(records), { time, size: time.map(() => 2) }]) {
      expect((await read(file)).source).toMatchObject({ records: 30_000, total: 60_000 });
    }
  });

  it.each([
    '[2024-01-31 10:00:00] GET /',
    '[31/Jan/2024:10:00:00 +0000] 5',
    '[1700000000.5] 64\n[1700000001.5] 64',
    '[1] 5 6 7',
    '[INFO] up',
    '{braces} 1',
    '1\n2',
  ])('leaves %j to other formats', (text) => expect(jsonFormat.recognise(Buffer.from(text))).toBe(false));
});

describe('cells', () => {
  it.each([
    ['epoch integers', '[{"ts":1700000000000000001},{"ts":1700000000000000004}]'],
    [
      'dates with zones',
      '[{"t":"2024-01-31T10:00:00.000000001Z"},{"t":"2024-01-31T11:00:00.000000004+01:00"}]',
    ],
  ])('keeps the nanoseconds of %s', async (_, text) => {
    expect((await read(text)).source.duration).toBeCloseTo(3e-9, 15);
  });

  it('counts null, NaN and absent fields as missing', async () => {
    const reading = await read(
      `${lines(RECORDS)}\n{"time":3,"size":null}\n{"time":4,"size":NaN}\n{"time":5}`,
    );
    expect(reading.source).toMatchObject({ ...ARRIVALS, records: 7, duration: 5 });
    expect(notesOf(reading)).toMatch(/Found 3 rows.*line 5/);
  });

  it('asks for the order of day and month', async () => {
    const file = [{ date: '01/02/2024' }, { date: '01/03/2024' }];
    await expect(read(file)).rejects.toThrow(/date order/);
    expect((await read(file, { dateOrder: 'mdy' })).source.duration).toBe(86_400);
  });

  it('filters rows, and gives NaN for text in a further column', async () => {
    const table = await jsonFormat.open(
      inputOf('{"t":1,"k":"é","n":"x"}{"t":"bad","k":"b"}{"t":3,"k":"\\u00e9 ","n":7}'),
      {},
    );
    const seen = [];
    const sink = { add: (row) => seen.push([row.time, row.further[0]]), exclude: () => seen.push(null) };
    await table.scan({ time: 0, value: null, further: [2], where: { index: 1, equals: 'é' } }, sink);
    expect(seen).toEqual([[1, NaN], null, [3, 7]]);
    expect(table.columns[1].distinct).toEqual(['b', 'é']);
  });
});

describe('refusals', () => {
  it.each([
    [`${lines(RECORDS)}\n{"time":3,"si`, /cut short.*line 5/],
    [`${lines(RECORDS)}\n{"time":3,\n{"time":4}`, /line 6.*line 5 may be cut/],
    [`${lines(RECORDS)}\n{"time":3,"size":"many"}`, /line 5, "many" in column "size" is not a number/],
    ['[1,2,Infinity]', /record 3.*not a finite/],
    ["{'time': 1}", /double quotes/],
    ['[]', /empty/],
    ['{"a":"b"}', /no array/],
    ['['.repeat(MOST_DEPTH + 1) + '{"a":1', /nested deeper/],
  ])('refuses %j', (text, message) => expect(read(text)).rejects.toThrow(message));

  it('refuses a string or a record past the limit', async () => {
    const half = 'x'.repeat(MOST_RECORD_BYTES / 2 + 1);
    await expect(read(`{"t":1}\n{"t":"${half}${half}`)).rejects.toThrow(/line 2.*longer than/);
    await expect(read(`{"t":1}\n{"a":["${half}","${half}"]}`)).rejects.toThrow(/record at line 2 is longer/);
  });
});

describe('tools', () => {
  const matrix = (...result) => ({ status: 'success', data: { resultType: 'matrix', result } });
  const series = (metric, ...values) => ({
    metric,
    values: values.map((value, i) => [1700000000 + 15 * i, value]),
  });

  it('chooses a Prometheus series, and knows a counter', async () => {
    const others = Array.from({ length: 150 }, (_, i) =>
      series({ __name__: 'up', job: `${i}` }, '1', `${i}`, '2'),
    );
    const file = matrix(series({ __name__: 'hits_total' }, '5', '7', '12'), ...others);
    expect((await previewTrace(inputOf(file))).plan).toMatchObject({ as: 'series', meaning: 'counter' });
    expect((await read(file, { part: 'up{job="149"}' })).source).toMatchObject({
      format: 'prometheus',
      total: 152,
    });
  });

  it.each([
    [matrix(series({}, 'NaN', 'NaN')), /NaN/],
    [matrix(), /no series/],
    [{ status: 'error', errorType: 'bad_data', error: 'parse error' }, /error from Prometheus.*parse error/],
    [{ status: 'success', data: { resultType: 'vector', result: [] } }, /"vector"/],
  ])('says what is wrong with a Prometheus answer', (file, message) =>
    expect(read(file)).rejects.toThrow(message),
  );

  it("reads ffprobe's first video stream, by a clock that every frame has", async () => {
    const audio = { codec_type: 'audio', stream_index: 0, pts_time: '0', dts_time: '0', size: '999' };
    const video = RECORDS.map(({ time, size }) => ({
      codec_type: 'video',
      stream_index: 1,
      dts_time: `${time}`,
      size: `${size}`,
    }));
    expect((await read({ packets: [audio, ...video] })).source).toMatchObject({
      ...ARRIVALS,
      format: 'ffprobe',
      unit: 'bytes',
    });
  });

  it("reads k6's requests", async () => {
    const point = (metric, second) => ({
      metric,
      type: 'Point',
      data: { time: `2024-01-31T10:00:0${second}.5+01:00`, value: 1, tags: null },
    });
    const declaration = { type: 'Metric', data: { name: 'http_reqs', thresholds: [] }, metric: 'http_reqs' };
    const reading = await read(
      lines([declaration, point('http_reqs', 1), point('vus', 2), point('http_reqs', 4)]),
    );
    expect(reading.source).toMatchObject({ format: 'k6', records: 2, duration: 3, total: null });
    expect(notesOf(reading)).not.toMatch(/missing/);
  });

  it('tells the unit of an LLM trace by its spelling, unless it is given', async () => {
    const trace = (...times) =>
      times.map((t) => `{"timestamp":${t},"input_length":5,"output_length":2,"hash_ids":[1,2]}`).join('\n');
    const whole = await read(trace(0, 1000, 2000, 3000));
    expect(whole.source).toMatchObject({
      format: 'jsonl',
      kind: 'arrivals',
      duration: 3,
      unit: 'tokens',
      total: 20,
    });
    expect(notesOf(whole)).toMatch(/milliseconds/);
    expect((await read(trace('0.0', '1.0', '2.0'))).source).toMatchObject({ kind: 'arrivals', duration: 2 });
    expect((await read(trace(0, 1, 2), { timeUnit: 's' })).source.duration).toBe(2);
    expect((await previewTrace(inputOf(trace(0)))).columns).toHaveLength(4);
  });

  it('reads the requests of a HAR file', async () => {
    const entries = [1, 2, 7].map((s) => ({
      startedDateTime: `2024-01-31T10:00:0${s}Z`,
      time: 9,
      response: { bodySize: -1, content: { size: 100 } },
    }));
    expect((await read({ log: { entries } })).source).toMatchObject({ records: 3, duration: 6, total: 300 });
  });
});
