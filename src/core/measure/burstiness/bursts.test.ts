import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectClose, referenceCases } from '../../../../test/reference.ts';
import { range, total } from '../../../../test/statistics.ts';
import { burstAnalysis, derivedFigures, describeBursts, segment } from './bursts.ts';
import { wholeMaig } from './segmenter.ts';
import { GAPS, measured } from './traffic-forms.ts';

const CELLS = { of: 'count', unit: '', slot: null };
const expand = (pairs) => pairs.flatMap(([gap, count]) => Array(count).fill(gap));
const asGaps = (gaps) => measured(Float64Array.from(gaps), GAPS);
const asCells = (gaps) =>
  measured(Float64Array.from(gaps.flatMap((gap) => [...Array(gap - 1).fill(0), 1])), CELLS);
const rule = ({ maig, firstCellInBurst }) => ({ maig, least: { length: maig }, firstCell: firstCellInBurst });

function means({ couples, figures: { L, I, Aa, As, B, R } }) {
  return {
    couples,
    burstLength: L.mean,
    silenceLength: I.mean,
    burstIntensity: Aa.mean,
    silenceIntensity: As.mean,
    burstFraction: B.mean,
    coupleIntensity: R.mean,
  };
}

test.each(referenceCases('burstSilence.maig'))('MAIG', ({ input, expected }) => {
  expect([...input.meanIntensities, 1 / 49].map(wholeMaig)).toEqual([...expected, 49]);
});

test.each(referenceCases('burstSilence.segment'))(
  'segments %#',
  ({ input, expected: { periods, ...figures }, rtol }) => {
    for (const data of [asGaps(input.gaps), asCells([...input.gaps])]) {
      const found = segment(data, rule(input));
      expect(found.map(({ burst, length, cells }) => ({ burst, slots: length, cells }))).toEqual(periods);
      expectClose(means(describeBursts(found)), figures, rtol);
    }
  },
);

test.each(referenceCases('burstSilence.table1'))(
  'the pattern of table 1, %#',
  ({ input, expected, rtol }) => {
    const gaps = [
      ...input.leadingGaps,
      ...range(input.repeats).flatMap(() => expand(input.patternAsGapAndCount)),
      ...expand(input.trailingAsGapAndCount),
    ];
    expectClose(means(describeBursts(segment(asCells(gaps), rule(input)))), expected, rtol);
  },
);

test('table 1 of Solé et al., from ten million slots with every default', () => {
  const slots = Float64Array.from({ length: 1e7 }, (_, t) =>
    Number(t % 6000 < 2000 ? t % 8 === 7 : (t % 6000) % 80 === 79),
  );
  const { maig, found } = burstAnalysis(measured(slots, CELLS), {});
  expect(maig).toBe(20);
  const printed = {
    burstLength: 2000,
    silenceLength: 4000,
    burstIntensity: 0.125,
    silenceIntensity: 0.0125,
    burstFraction: 1 / 3,
    coupleIntensity: 0.05,
  };
  expectClose(means(found), printed, 1e-9);
  // The paper prints 1663; ten million slots hold 1665 or 1666 whole couples.
  expect(found.couples).toBe(1665);
  expect(found.trains).toEqual({ count: 1665, cars: 251, intercar: 8, intertrain: 4000 });
  expect(found.figures.D.mean).toBeCloseTo((250 * 0.125 + 50 * 0.0125) / 300, 9);
});

test.each(referenceCases('burstSilence.derived'))('tables 4 and 5', ({ input, expected, rtol }) => {
  const {
    burstLength: L,
    silenceLength: I,
    burstIntensity: Aa,
    silenceIntensity: As,
    burstFraction: B,
  } = input;
  expectClose(derivedFigures({ L, I, Aa, As, B }), expected, rtol);
});

test('under either rule, bursts are the runs of short gaps that are long enough, and periods tile the time', () => {
  const least = fc.oneof(fc.record({ length: fc.nat(12) }), fc.record({ cells: fc.nat(4) }));
  const property = fc.property(
    fc.array(fc.integer({ min: 1, max: 8 }), { minLength: 30, maxLength: 80 }),
    least,
    (inner, minimum) => {
      const runs = inner
        .map((gap) => (gap < 5 ? gap : ' '))
        .join('')
        .split(' ')
        .map((run) => Array.from(run, Number));
      const kept = runs.filter((run) =>
        'length' in minimum ? total(run) > minimum.length : run.length > minimum.cells,
      );
      const periods = segment(asGaps([9, ...inner, 9]), { maig: 5, least: minimum, firstCell: false });
      expect(periods.filter(({ burst }) => burst).map(({ length, cells }) => [length, cells])).toEqual(
        kept.map((run) => [total(run), run.length]),
      );
      periods.slice(1).forEach(({ start }, i) => expect(start).toBe(periods[i].start + periods[i].length));
    },
  );
  fc.assert(property, { seed: 2, numRuns: 200 });
});

test('in busy slots, a burst is a run above the mean, and each density has area 1', () => {
  const values = Float64Array.from(range(200), (t) => (t % 20 < 3 + (t % 3) ? 90.5 : 1.5));
  const { found } = burstAnalysis(measured(values, CELLS), {});
  expect([found.couples, found.figures.Aa.mean, found.figures.As.mean]).toEqual([8, 90.5, 1.5]);
  for (const {
    density: { x, y },
  } of Object.values(found.figures))
    expectClose(total(y.map((each, i) => each * (x[i + 1] - x[i]))), 1, 1e-9);
});
