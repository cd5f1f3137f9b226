/** The conformance test's cases for MMPP, in the form that family-cases.ts describes. */
import fc from 'fast-check';
import { longRun, MOST_STATES } from '../src/core/models/engines/mmpp/schema.ts';
import { SIZE_LAWS, UNIT_SIZES } from '../src/core/models/engines/mmpp/sizes.ts';
import { magnitude } from './odd-data.ts';

const COUNTS = { of: 'count', unit: '', slot: 0.5 };
const GAPS = { of: 'gaps', unit: 's', slot: null };
const WORK = { of: 'work', unit: 'bytes', slot: 0.5 };
const VALUES = { of: 'values', unit: '', slot: null };

const TWO = {
  rates: [12, 2],
  switching: [
    [0, 0.4],
    [0.1, 0],
  ],
  sizes: UNIT_SIZES,
};
const IPP = {
  rates: [3, 0],
  switching: [
    [0, 1.5],
    [0.5, 0],
  ],
  sizes: UNIT_SIZES,
};
/** A cycle is not reversible, so it tells a matrix from its transpose. */
const CYCLE = {
  rates: [9, 0, 3, 1],
  switching: [
    [0, 1, 0, 0.1],
    [0, 0, 0.6, 0],
    [0.1, 0, 0, 0.8],
    [0.5, 0, 0, 0],
  ],
  sizes: UNIT_SIZES,
};

function parameters({ rates, switching }) {
  return { busy: rates[0], quiet: rates[1], leaveBusy: switching[0][1], leaveQuiet: switching[1][0] };
}

/** Sizes are searched on a coarse grid, and trade against the rates; their product is what the data fix. */
function workRate(params) {
  return {
    work: longRun(params).rate * params.sizes.mean,
    decay: params.switching[0][1] + params.switching[1][0],
  };
}

const rate = magnitude(-15, 15);
const rateOrZero = fc.oneof(fc.constant(0), rate);

export default {
  cases: [
    { name: 'two states, counts', quantity: COUNTS, params: TWO, recovers: parameters },
    { name: 'two states, gaps', quantity: GAPS, params: { ...TWO, rates: [3, 0.5] }, recovers: parameters },
    { name: 'IPP, counts', quantity: COUNTS, params: IPP },
    { name: 'IPP, gaps', quantity: GAPS, params: IPP },
    { name: 'four states, counts', quantity: COUNTS, params: CYCLE },
    { name: 'four states, gaps', quantity: GAPS, params: CYCLE },
    { name: 'hundreds of arrivals a slot', quantity: COUNTS, params: { ...TWO, rates: [900, 700] } },
    { name: 'fixed sizes', quantity: WORK, params: { ...IPP, sizes: { law: 'fixed', mean: 53 } } },
    { name: 'geometric sizes', quantity: WORK, params: { ...IPP, sizes: { law: 'geometric', mean: 2.5 } } },
    {
      name: 'exponential sizes',
      quantity: VALUES,
      params: { ...TWO, sizes: { law: 'exponential', mean: 0.3 } },
      recovers: workRate,
    },
  ],
  extremes: fc.constantFrom(2, 2, 3, 5, MOST_STATES).chain((n) => {
    const each = (item) => fc.array(item, { minLength: n, maxLength: n });
    return fc.record({
      rates: each(rateOrZero),
      // A ring keeps every state within reach.
      switching: fc
        .tuple(each(rate), each(each(rateOrZero)))
        .map(([ring, rows]) => rows.map((row, i) => row.with((i + 1) % n, ring[i]).with(i, 0))),
      sizes: fc.record({ law: fc.constantFrom(...SIZE_LAWS), mean: magnitude(-50, 50) }),
    });
  }),
};
