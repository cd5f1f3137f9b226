/** A stored model and seed keep their path, whichever code computes it. */
import { createHash } from 'node:crypto';
import seedrandom from 'seedrandom';
import { expect, onTestFinished, test, vi } from 'vitest';
import { range } from '../../../../../test/statistics.ts';
import { Workspace } from '../../../numeric/complex-fft.ts';
import { plainKernels, vectorKernels } from '../../../numeric/fft-kernels.ts';
import { fillNormal, normal } from '../../../numeric/normal.ts';
import { randomStream } from '../../../numeric/random.ts';
import { simulate } from '../../model.ts';

const digestOf = (values) => createHash('sha256').update(values).digest('hex').slice(0, 16);
const quantity = { of: 'values', unit: '', slot: null };
const LEVEL = { mean: 0, deviation: 1, negatives: 'keep' };
const PARAMS = { fgn: { ...LEVEL, hurst: 0.8 }, farima: { ...LEVEL, d: 0.3, ar: [0.3], ma: [] } };

// The digests are from release 856ed08. The lengths take direct transforms, square and oblong matrices, and joined pieces.
test.each([
  ['fgn', 100, '666df5bf1ed3d183'],
  ['fgn', 2000, 'ce643ba9cbd77d1c'],
  ['fgn', 4096, '99dd8c55dfab7c2a'],
  ['fgn', 8001, '9488d1a08f58716d'],
  ['fgn', 2 ** 20, 'bb9fb107eeff6ba4'],
  ['fgn', 4_500_000, 'c56c24309d668aea'],
  ['farima', 3, 'ef4fabb0a8bca767'],
  ['farima', 30_000, '25f054d21f789301'],
])('%s keeps its path of %d values', (family, length, digest) => {
  expect(digestOf(simulate({ family, quantity, params: PARAMS[family] }, length, 7))).toBe(digest);
});

test.each(range(16).map((power) => 2 << power))(
  'WebAssembly and JavaScript transform %d values alike',
  (size) => {
    const [vector, plain] = [vectorKernels, plainKernels].map((kernels) => {
      const space = new Workspace(size, [2 * size, 2 * size], kernels);
      const [out, values] = space.arrays;
      fillNormal(values, randomStream(size, 'transform'));
      space.transform(out, values, size);
      expect(out).not.toContain(0);
      return digestOf(out);
    });
    expect(vector).toBe(plain);
  },
);

test.each([
  ['is missing', undefined],
  [
    'is forbidden',
    {
      Module: function refuse() {
        throw new WebAssembly.CompileError('Refused by the content security policy.');
      },
    },
  ],
])('the transform runs where WebAssembly %s', async (name, replacement) => {
  // The query gives a copy of the module that has compiled nothing yet.
  const fresh = await import(/* @vite-ignore */ `../../../numeric/fft-kernels.ts?${name.slice(3)}`);
  vi.stubGlobal('WebAssembly', replacement);
  onTestFinished(() => void vi.unstubAllGlobals());
  const space = new Workspace(2, [4, 4], fresh.kernelsFor);
  const [out, values] = space.arrays;
  values.set([1, 2, 3, 5]);
  space.transform(out, values, 2);
  expect([fresh.vectorKernels(1), ...out]).toEqual([null, 4, 7, -2, -3]);
});

test.each([0, 7, 2 ** 53 - 1])("the stream of seed %d is that of seedrandom's Tyche-i", (seed) => {
  const [own, theirs] = [randomStream(seed, 'größe'), seedrandom.tychei(`größe/${seed}`)];
  expect(range(1000).map(() => own())).toEqual(range(1000).map(() => theirs.double()));
});

test.each([0, 1, 256, 50_000])(
  '%d normal draws at once are the same as one by one, and use as many',
  (count) => {
    const [together, singly, wrapped] = range(3).map(() => randomStream(1, 'normal'));
    const [values, others] = [new Float64Array(count), new Float64Array(count)];
    fillNormal(values, together);
    fillNormal(others, () => wrapped());
    const expected = digestOf(values.map(() => normal(singly)));
    expect([digestOf(values), digestOf(others), together()]).toEqual([expected, expected, singly()]);
  },
);
