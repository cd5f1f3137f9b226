import fc from 'fast-check';
import { expect } from 'vitest';
import { InputError } from '../src/core/base/input-error.ts';
import { blobSource } from '../src/core/read/byte-source.ts';
import { readTrace } from '../src/core/read/read-trace.ts';

export const read = (content, options, chunk) =>
  readTrace(blobSource(new Blob([content].flat()), 'file', chunk), options);

/** Cuts a file short or overwrites a few of its bytes. `check` sees each reading that still succeeds. */
export async function survivesDamage(files, runs, check = () => {}) {
  // Refusing every file would satisfy the property too, so the whole ones must be read.
  for (const [index, bytes] of files.entries()) check(await read(bytes), index);
  const changes = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 127, 255))), {
    maxLength: 3,
  });
  const property = fc.asyncProperty(
    fc.nat(files.length - 1),
    fc.option(fc.nat(), { freq: 2 }),
    changes,
    async (index, cut, edits) => {
      const bytes = Uint8Array.from(files[index]);
      // Multiplying spreads the small numbers that fast-check favours over the whole file.
      const place = (at) => (at * 7919) % bytes.length;
      for (const [at, byte] of edits) bytes[place(at)] = byte;
      const outcome = await read(bytes.subarray(0, cut === null ? undefined : place(cut))).catch(
        (error) => error,
      );
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
      else check(outcome, index);
    },
  );
  return fc.assert(property, { seed: 11, numRuns: runs * Number(process.env.BURSTLAB_RUNS ?? 1) });
}
