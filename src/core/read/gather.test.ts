import fc from 'fast-check';
import { expect, test } from 'vitest';
import { takeSample } from '../trace/sample.ts';
import { blobSource } from './byte-source.ts';
import { readTrace } from './read-trace.ts';

async function sample(text, options, choice, heldRows) {
  const { trace, source } = await readTrace(blobSource(new Blob([text]), 'file'), options, undefined, {
    ...choice,
    heldRows,
  });
  const { values, quantity, columns } = takeSample(trace, choice);
  const { notes: _, ...totals } = source;
  return { binned: 'binned' in trace, totals, values, quantity, sizes: columns?.[0].values.toSorted() };
}

async function expectSameEitherWay(text, options, choice) {
  const [held, binned] = [
    await sample(text, options, choice, Infinity),
    await sample(text, options, choice, 25),
  ];
  expect([held.binned, binned.binned]).toEqual([false, true]);
  const duration = expect.closeTo(held.totals.duration, 9);
  expect(binned).toEqual({ ...held, binned: true, totals: { ...held.totals, duration } });
}

const rows = fc.array(fc.tuple(fc.nat(400), fc.nat(1500)), { minLength: 60, maxLength: 200 });
const window = fc.constantFrom({}, { from: 0.505 }, { from: 0.255, to: 2.005 }, { to: 1e6 });
const choice = fc.record({
  of: fc.constantFrom('count', 'work', undefined),
  slot: fc.constantFrom(0.01, 0.1, 0.25),
});

test('binning as rows pass gives what binning in memory gives, for times in any order and for gaps', async () => {
  const property = fc.asyncProperty(
    rows,
    choice,
    window,
    fc.constantFrom('times', 'gaps'),
    async (pairs, chosen, span, as) => {
      const lines = [[200, 1], [60, 1], ...pairs, [400, 1], [0, 1], [100, 1]].map(
        ([at, size]) => `${at / 100},${size}`,
      );
      await expectSameEitherWay(['a,bytes', ...lines].join('\n'), { as, time: 1 }, { ...chosen, ...span });
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 80 });
});

test('and for a regular series with holes', async () => {
  const lines = Array.from({ length: 103 }, (_, i) => `${1700000000 + 5 * i},${(i * 7) % 11}`).filter(
    (_, i) => i % 40 !== 33,
  );
  for (const span of [{}, { from: 20, to: 400 }]) {
    await expectSameEitherWay(['timestamp,value', ...lines].join('\n'), {}, { slot: 20, ...span });
  }
});
