import fc from 'fast-check';
import { InputError } from '../src/core/base/input-error.ts';
import { modelTarget } from '../src/core/measure/summary.ts';
import { randomStream } from '../src/core/numeric/random.ts';

/** Seeded, so that a run is repeatable. BURSTLAB_RUNS multiplies the runs for a deeper search. */
export const runs = (count) => ({ seed: 1, numRuns: count * Number(process.env.BURSTLAB_RUNS ?? 1) });

export const COUNTS = { of: 'count', unit: '', slot: 1 };
export const GAPS = { of: 'gaps', unit: 's', slot: null };
export const VALUES = { of: 'values', unit: '', slot: null };

/** A power of ten between two exponents, often at an end. */
export const magnitude = (low, high) =>
  fc
    .oneof(fc.constantFrom(low, high), fc.integer({ min: low, max: high }))
    .map((power) => Number(`1e${power}`));

export const anyQuantity = fc.oneof(
  fc.constantFrom(COUNTS, GAPS, VALUES, { of: 'sizes', unit: 'bytes', slot: null }),
  fc.record(
    { of: fc.constantFrom('count', 'work', 'values'), unit: fc.constant(''), slot: magnitude(-12, 12) },
    { noNullPrototype: true },
  ),
);

const SHAPES = {
  uniform: (u) => u,
  ties: (u) => Math.floor(4 * u),
  tenths: (u) => Math.floor(8 * u) / 10,
  heavyTail: (u) => (1 - u) ** -3,
  heavyCounts: (u) => Math.floor((1 - u) ** -2),
  mostlyZero: (u) => Math.max(0, u - 0.9),
  atomInside: (u) => (Math.abs(u - 0.5) < 0.2 ? 0.7 - 1e-9 : u),
  signed: (u) => Math.tan(3.1 * (u - 0.5)),
  vanishing: (u) => (u < 0.995 ? u * 1e-320 : 1),
  spike: (_, i) => (i === 7 ? 1 : 0),
  alternating: (_, i) => i % 2,
  trend: (_, i) => i,
  bursts: (u, i) => Math.floor(u * (i % 50 < 10 ? 40 : 3)),
};

/** Ties, heavy tails, negatives, huge offsets, tiny spreads and short series: whatever a model may be fitted to. */
export const oddTarget = fc
  .record({
    shape: fc.constantFrom(...Object.keys(SHAPES)),
    count: fc.constantFrom(20, 21, 33, 200, 1500),
    scale: fc.oneof(fc.constant(1), magnitude(-99, 99)),
    offset: fc.constantFrom(0, 0, 0, -3, 1e6, 5e12, -5e12),
    quantity: anyQuantity,
    seed: fc.nat(1000),
  })
  .map(({ shape, count, scale, offset, quantity, seed }) => {
    const random = randomStream(seed, 'odd');
    const values = Float64Array.from(
      { length: count },
      (_, i) => (SHAPES[shape](random(), i) + offset) * scale,
    );
    return orRefused(() => modelTarget({ values, quantity, notes: [] }));
  })
  .filter((target) => target !== null);

/** The result, or null if the input was refused with a message. Any other error is a fault. */
export function orRefused(attempt) {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof InputError && !/NaN|undefined/.test(error.message)) return null;
    throw error;
  }
}

/**
 * Inside a property: the result, or else the run is skipped because its input was refused with a message. Skipped runs
 * do not count, so a property fails if nearly every input is refused.
 */
export function skipIfRefused(attempt) {
  const result = orRefused(attempt);
  fc.pre(result !== null);
  return result;
}
