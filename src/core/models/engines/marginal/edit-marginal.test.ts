import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../base/input-error.ts';
import { originalOf, withStretch, withWeighing } from './edit-marginal.ts';
import { fitMarginal } from './fit-marginal.ts';
import { distributionSchema, marginalMoments, probabilityBelow } from './marginal.ts';
import { leastOf, peakOf, sharesIn, stretchToPeak, usualThreshold, weighingToShare } from './pooled.ts';

const continuous = (...cells) => ({ resolution: 4, whole: false, cells });
const whole = (...cells) => ({ resolution: 4, whole: true, cells });
const UNIFORM = continuous([0, 10, 1]);
const DIE = whole([1, 6, 6]);
const chances = (marginal, values) =>
  values.map((value) => probabilityBelow(marginal, value + 1) - probabilityBelow(marginal, value));
const near = (list) => list.map((value) => expect.closeTo(value, 12));

describe('a stretch', () => {
  test('moves the mean by (s - 1) E[max(X - t, 0)], and leaves the body alone', () => {
    const stretched = withStretch(UNIFORM, stretchToPeak([UNIFORM], 8, 15));
    expect(stretched.cells).toEqual([
      [0, 8, 0.8],
      [8, 15, 0.2],
    ]);
    expect(marginalMoments(stretched).mean).toBeCloseTo(5 + 2.5 * (0.2 * 1), 12);
  });

  test('spreads whole numbers without gaps', () => {
    // 5 and 6 cover three numbers: each keeps two thirds, and they share the middle one.
    const stretched = withStretch(DIE, stretchToPeak([DIE], 4, 7));
    expect(chances(stretched, [4, 5, 6, 7, 8])).toEqual(near([1 / 6, 1 / 9, 1 / 9, 1 / 9, 0]));
  });

  test('gathers whole numbers when it lowers the peak', () => {
    const lowered = withStretch(DIE, stretchToPeak([DIE], 3, 4));
    expect(chances(lowered, [3, 4, 5])).toEqual(near([1 / 6, 1 / 2, 0]));
  });

  test('takes the place of the one before, so that a drag and its way back leave nothing', () => {
    const far = withStretch(DIE, { above: 2, factor: 7.25 });
    expect(withStretch(far, { above: 4, factor: 2 })).toEqual(withStretch(DIE, { above: 4, factor: 2 }));
    expect(withStretch(far, { above: 2, factor: 1 })).toEqual(DIE);
  });

  test.each([
    [8, 8, 'The peak must stay above 8, where the tail begins.'],
    [8, NaN, 'The peak must stay above 8'],
    [8, 1001, 'The peak can be at most 1,000.'],
    [10, 15, 'below the original peak, 10.'],
    [-1, 15, 'The tail must begin at 0 or more'],
  ])('from %d to the peak %d is refused', (threshold, peak, message) => {
    expect(() => stretchToPeak([UNIFORM], threshold, peak)).toThrow(message);
  });

  test('begins at the 90th percentile, or at the mean where that is the peak', () => {
    expect(usualThreshold([UNIFORM])).toBe(9);
    expect(usualThreshold([whole([1, 25, 1])])).toBe(23);
    expect(usualThreshold([whole([0, 0, 97], [50, 50, 3])])).toBe(0);
    expect(usualThreshold([whole([40, 40, 1], [1500, 1500, 1])])).toBe(770);
  });
});

describe('a weighing', () => {
  test('gives the share w p / (1 - p + w p)', () => {
    expect(chances(withWeighing(DIE, [5.5, 6.5, 3]), [5, 6])).toEqual(near([1 / 8, 3 / 8]));
    expect(sharesIn([withWeighing(UNIFORM, [2, 3, 6])], [0, 2, 3, 10])).toEqual(near([2 / 15, 0.4, 7 / 15]));
  });

  test('by 0 takes values out, but never the last', () => {
    expect(withWeighing(DIE, [4.5, 9, 0]).cells).toEqual([[1, 4, 4]]);
    expect(() => withWeighing(DIE, [0, 9, 0])).toThrow('a histogram would have none left');
  });

  test('is found for a share of several histograms, as far as their own shares allow', () => {
    const regimes = [continuous([0, 10, 9]), continuous([5, 15, 1])];
    const weighing = weighingToShare(regimes, 8, 12, 0.5);
    const weighed = regimes.map((regime) => withWeighing(regime, weighing));
    expect(sharesIn(weighed, [8, 12])[0]).toBeCloseTo(0.5, 5);
    expect(() => weighingToShare(regimes, 12, 15, 0.11)).toThrow('This bar goes no higher');
    expect(() => weighingToShare(regimes, 20, 30, 0.1)).toThrow('No values lie here');
    expect(() => weighingToShare([UNIFORM], 0, 1, 1.2)).toThrow('must add up to 100%');
  });
});

const share = fc.integer({ min: 0, max: 1000 }).map((each) => each / 1000);
const anyMarginal = fc
  .record({
    draws: fc.array(share, { minLength: 5, maxLength: 200 }),
    size: fc.constantFrom(3, 50, 1e6),
    shift: fc.constantFrom(0, -20),
    isWhole: fc.boolean(),
  })
  .map(({ draws, size, shift, isWhole }) => {
    const values = Float64Array.from([0, 1, ...draws], (u) => shift + size * u ** 4);
    return fitMarginal({ values: isWhole ? values.map(Math.round) : values, whole: isWhole }, 32);
  });

test('any run of edits leaves a valid histogram, with the peak or the share that was asked for', () => {
  const edits = fc.array(fc.tuple(fc.boolean(), share, share), { minLength: 1, maxLength: 6 });
  let made = 0;
  fc.assert(
    fc.property(anyMarginal, edits, (original, steps) => {
      const [least, peak] = [leastOf([original]), peakOf([original])];
      const at = (place) => least + place * (peak - least);
      expect(() => stretchToPeak([original], usualThreshold([original]), at(2))).not.toThrow();
      let marginal = original;
      for (const [stretches, a, b] of steps) {
        try {
          if (stretches) {
            const stretch = stretchToPeak([marginal], at(a), at(a + 5 * b));
            marginal = withStretch(marginal, stretch);
            const wanted = original.whole ? Math.round(at(a + 5 * b)) : at(a + 5 * b);
            expect(peakOf([withStretch(original, stretch)])).toBeCloseTo(wanted, 6);
          } else {
            const [from, to] = [at(a), at(a + 0.2)];
            marginal = withWeighing(marginal, weighingToShare([marginal], from, to, b));
            expect(sharesIn([marginal], [from, to])[0]).toBeCloseTo(b, 4);
          }
          made++;
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
        expect(distributionSchema.safeParse(marginal).error).toBeUndefined();
        expect(originalOf(marginal)).toEqual(original);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
  expect(made).toBeGreaterThan(300);
});
