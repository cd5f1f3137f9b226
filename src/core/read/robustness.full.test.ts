import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../base/input-error.ts';
import { withoutHoles } from '../trace/omitted.ts';
import { blobSource } from './byte-source.ts';
import { previewTrace, readTrace } from './read-trace.ts';

const FILES = [
  Buffer.from('\uFEFFTitle\r\ntime,size,note\r\n0.5,"1,200","a\r\n""b"""\r\n\r\n0.75,NA,é\r\n2,300,c\r\n'),
  Buffer.from('\uFEFFZeit;Wert\n31.01.2024 10:00;1,5\n31.01.2024 10:05;2\n31.01.2024 10:10;7\n', 'utf16le'),
  Buffer.from('# time bytes\n 1700000000.000001  64\n 1700000000.5 1500\n 1700000000.25 1e2\n'),
  Buffer.from('2024-01-31T10:00:00.5Z\t5\r2024-01-31T10:00:01+00:00\t6\r'),
  Buffer.from('01/02/2024 1:00 PM 4\n01/03/2024 1:00 PM 5\n01/14/2024 1:00 PM 6'),
  Buffer.from('1, 2, 3.5, 4, 5'),
];

const damaged = fc
  .tuple(
    fc.constantFrom(...FILES),
    fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('",;\n\r #-e9.:')))), {
      maxLength: 5,
    }),
    fc.option(fc.nat(), { freq: 2 }),
  )
  .map(([file, changes, cut]) => {
    const bytes = Uint8Array.from(file);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    return cut === null ? bytes : bytes.subarray(0, cut % bytes.length);
  });

const column = fc.constantFrom(null, 1, 2, 'size');
const options = fc.record(
  {
    as: fc.constantFrom('series', 'gaps', 'times'),
    time: column,
    value: column,
    timeUnit: fc.constant('ms'),
  },
  { requiredKeys: [] },
);

/** The result, or the message of an InputError. Any other exception fails the test. */
function outcome(read, bytes, chosen, chunkBytes?) {
  return read(blobSource(new Blob([bytes]), 'trace', chunkBytes), chosen).catch((error) => {
    if (error instanceof InputError) return error.message;
    throw error;
  });
}

it('gives the same outcome for any chunk size', async () => {
  await fc.assert(
    fc.asyncProperty(damaged, fc.integer({ min: 1, max: 30 }), async (bytes, chunkBytes) => {
      expect(await outcome(readTrace, bytes, {}, chunkBytes)).toEqual(await outcome(readTrace, bytes, {}));
    }),
    { seed: 1, numRuns: 200 },
  );
});

it('gives a sound trace or an InputError for cut or corrupted files', async () => {
  let traces = 0;
  await fc.assert(
    fc.asyncProperty(damaged, fc.oneof(fc.constant({}), options), async (bytes, chosen) => {
      await outcome(previewTrace, bytes, chosen);
      const { trace } = await outcome(readTrace, bytes, chosen);
      if (!trace) return;
      traces++;
      // A series marks its unknown and closed slots with NaN, and a sample leaves them out.
      const numbers = trace.times ?? withoutHoles(trace).values;
      expect(numbers.length).toBeGreaterThan(0);
      expect(numbers.every(Number.isFinite)).toBe(true);
      if (trace.kind === 'series') return;
      expect(numbers[0]).toBe(0);
      expect(numbers).toEqual(numbers.toSorted());
    }),
    { seed: 1, numRuns: 600 },
  );
  // Refusing every file would satisfy the property too.
  expect(traces).toBeGreaterThan(100);
});
