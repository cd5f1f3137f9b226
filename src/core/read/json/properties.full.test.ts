import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../base/input-error.ts';
import { readTrace } from '../read-trace.ts';
import { feed } from './feed.ts';
import { jsonFormat } from './json-format.ts';
import { KIND } from './token.ts';
import { Tokenizer } from './tokenizer.ts';

const SEED = 20240131;
const chunkSize = fc.integer({ min: 1, max: 70 });

function inputOf(bytes, size) {
  return {
    name: 'trace',
    size: bytes.length,
    async *chunks() {
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    },
  };
}

/** Rebuilds the top-level values from their tokens. */
class Builder extends Tokenizer {
  stack = [[]];
  key(token) {
    this.name = token.text();
  }
  value(token) {
    const { kind } = token;
    const scalar = () =>
      kind === KIND.plain || kind === KIND.coded ? token.text() : JSON.parse(token.text());
    const value = kind === KIND.array ? [] : kind === KIND.object ? Object.create(null) : scalar();
    const parent = this.stack.at(-1);
    parent[Array.isArray(parent) ? parent.length : this.name] = value;
    if (kind >= KIND.array) this.stack.push(value);
  }
  close() {
    this.stack.pop();
  }
}

const damage = (files) =>
  fc
    .tuple(
      files,
      fc.array(
        fc.tuple(fc.nat(), fc.oneof(fc.nat(127), fc.constantFrom(...Buffer.from('{}[]",:\\\n-e.09')))),
        { maxLength: 3 },
      ),
      fc.option(fc.nat(), { freq: 2 }),
    )
    .map(([file, changes, cut]) => {
      const bytes = Buffer.from(file);
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      return cut === null ? bytes : bytes.subarray(0, cut % bytes.length);
    });

it('accepts what JSON.parse accepts, with the same values', async () => {
  const texts = fc
    .tuple(fc.jsonValue({ maxDepth: 3 }), fc.nat(2))
    .map(([value, indent]) => JSON.stringify([value], null, indent));
  const property = fc.asyncProperty(damage(texts), chunkSize, async (bytes, size) => {
    // Zeros suggest UTF-16, and the other two may stand between values.
    fc.pre(bytes[0] === 91 && ![0, 0x1a, 0x1e].some((byte) => bytes.includes(byte)));
    const builder = new Builder();
    const error = await feed(inputOf(bytes, size), builder).catch((thrown) => thrown);
    if (error) expect(error).toBeInstanceOf(InputError);
    const [values] = builder.stack;
    const parse = () => JSON.stringify(JSON.parse(bytes.toString()));
    if (error || values.length > 1) expect(parse).toThrow();
    else expect(JSON.stringify(values[0])).toBe(parse());
  });
  await fc.assert(property, { seed: SEED, numRuns: 2000 });
});

it('reads the same numbers from every shape, in chunks of any size', async () => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);
  const records = fc.array(
    fc.record({
      time: number,
      other: fc.array(fc.jsonValue({ maxDepth: 2 }), { maxLength: 2 }),
      size: number,
    }),
    { minLength: 2, maxLength: 12 },
  );
  const shapes = [
    (rows) => JSON.stringify(rows, null, 1),
    (rows) => rows.map((row) => JSON.stringify(row)).join('\r\n'),
    (rows) => JSON.stringify({ a: { b: rows } }),
    (rows) => JSON.stringify({ time: rows.map(({ time }) => time), size: rows.map(({ size }) => size) }),
    (rows) => JSON.stringify({ columns: ['time', 'size'], data: rows.map(({ time, size }) => [time, size]) }),
  ];
  const property = fc.asyncProperty(
    records,
    fc.constantFrom(...shapes),
    fc.constantFrom('utf8', 'utf16le'),
    chunkSize,
    async (rows, shape, encoding, size) => {
      const table = await jsonFormat.open(inputOf(Buffer.from(`\uFEFF${shape(rows)}`, encoding), size), {});
      const seen = [];
      await table.scan(
        { time: 0, value: 1, further: [], where: null },
        { add: (row) => seen.push([row.time, row.value]) },
      );
      expect(seen).toEqual(rows.map((row) => [row.time, row.size]));
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: 200 });
});

const FILES = [
  '{"timestamp":0,"input_length":5,"hash_ids":[1]}\r\n{"timestamp":7,"input_length":"6"}\r\n{"timestamp":9,"input_length":null}',
  '[{"at":{"time":"2024-01-31T10:00:00.5Z"},"size":1e2},{"at":{"time":"2024-01-31T10:00:02Z"},"size":3,"é":"\\u00e9"}]',
  '{"columns":["t","n"],"index":[0,1,2],"data":[[0,1],[0.5,2],[2,3]]}',
  '{"t":{"0":1,"1":2,"2":5},"n":{"0":4,"1":5,"2":6}}',
  '{"data":{"resultType":"matrix","result":[{"metric":{"a":"b"},"values":[[1,"1"],[2,"NaN"],[3,"4"]]}]}}',
  '{"packets":[{"stream_index":0,"pts_time":"0.0","size":"5"},{"stream_index":1,"pts_time":"0.1","size":"6"}]}',
  '{"type":"Metric","metric":"http_reqs","data":{}}\n{"type":"Point","metric":"http_reqs","data":{"time":"10:00:01"}}',
];

it('gives one result or one InputError for any input, however it is cut into chunks', async () => {
  const outcome = (bytes, size) =>
    readTrace(inputOf(bytes, size)).catch((error) => {
      if (error instanceof InputError) return error.message;
      throw error;
    });
  const anyJson = fc
    .array(fc.jsonValue({ maxDepth: 4 }), { maxLength: 3 })
    .map((values) => Buffer.from(values.map((value) => JSON.stringify(value)).join('\n')));
  const property = fc.asyncProperty(
    fc.oneof(damage(fc.constantFrom(...FILES)), anyJson),
    chunkSize,
    async (bytes, size) => {
      expect(await outcome(bytes, size)).toEqual(await outcome(bytes, 1 << 20));
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: 1000 });
});
