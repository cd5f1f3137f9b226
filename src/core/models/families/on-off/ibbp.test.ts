import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COUNTS } from '../../../../../test/odd-data.ts';
import { modelProblems } from '../../model.ts';
import { theoryCurves } from '../../theory.ts';
import { feasibleRegion, MET, whyInfeasible } from './ibbp-markers.ts';
import { ibbp, ibbpAt, NOT_MET } from './ibbp.ts';

const SEEDED = { seed: 1, numRuns: 150 };

const decades = (low, high) =>
  fc.integer({ min: 100 * low, max: 100 * high }).map((each) => 10 ** (each / 100));
const chance = (least) => fc.oneof(decades(least, 0), fc.constantFrom(1, 0.5));
const holdings = fc
  .uniqueArray(fc.integer({ min: 0, max: 24 }), { minLength: 3, maxLength: 3 })
  .map((stops) => stops.toSorted((a, b) => a - b).map((stop) => 10 ** (stop / 6)));
const anyIbbp = fc.record({
  alpha1: chance(-5),
  alpha2: chance(-5),
  chance: chance(-3),
  law: fc.constantFrom('geometric', 'poisson', 'fixed', 'exponential'),
  size: fc.oneof(decades(0, 4), fc.constant(1)),
  markers: holdings,
});

/** From the Markov chain's own theory, which shares nothing with the fit. */
const curveOf = (params, slots) => theoryCurves(ibbp.theory(params, COUNTS), COUNTS).peakedness(slots);
const markersOf = (params) =>
  curveOf(params, params.markers).map((peakedness, i) => ({ slots: params.markers[i], peakedness }));
const trafficOf = (params) => ({
  mean: ibbp.theory(params, COUNTS).mean,
  whole: params.law !== 'exponential' && (params.law !== 'fixed' || Number.isInteger(params.size)),
});
const worstMiss = ({ params }, markers) =>
  Math.max(...markersOf(params).map(({ peakedness }, i) => Math.abs(peakedness / markers[i].peakedness - 1)));
const excuseOf = ({ warnings }) => warnings.find((warning) => warning.startsWith(NOT_MET));
const problemsOf = ({ params }) => modelProblems({ family: 'ibbp', quantity: COUNTS, params });

test('markers taken from any IBBP are met again, with its mean', () => {
  const expectMet = (params) => {
    const [markers, traffic] = [markersOf(params), trafficOf(params)];
    const fit = ibbpAt(markers, traffic);
    expect(problemsOf(fit)).toEqual([]);
    expect(excuseOf(fit)).toBeUndefined();
    expect(worstMiss(fit, markers)).toBeLessThan(MET);
    expect(trafficOf(fit.params).mean / traffic.mean).toBeCloseTo(1, 5);
  };
  fc.assert(fc.property(anyIbbp, expectMet), SEEDED);
  // Strict alternation is a corner of the region, where rounding errors put the markers just outside.
  expectMet({ alpha1: 1, alpha2: 1, chance: 1, law: 'geometric', size: 1, markers: [100, 681, 1468] });
});

/** An IBBP's markers, with one of them raised or lowered by a factor from 1.001 to 2. */
const disturbed = fc
  .tuple(anyIbbp, fc.nat(2), decades(-3, 0), fc.constantFrom(1, -1))
  .map(([params, moved, by, sign]) => {
    const own = markersOf(params);
    const markers = own.with(moved, { ...own[moved], peakedness: own[moved].peakedness * (1 + by) ** sign });
    return { markers, moved, traffic: trafficOf(params) };
  });

test('the region holds exactly the feasible places of a marker', () => {
  const seen = { inside: 0, outside: 0 };
  const property = fc.property(disturbed, ({ markers, moved, traffic }) => {
    const { slots, peakedness } = markers[moved];
    const region = feasibleRegion(...markers.toSpliced(moved, 1), traffic, [slots]);
    const depth = region ? Math.min(1 - region.low[0] / peakedness, region.high[0] / peakedness - 1) : -1;
    if (Math.abs(depth) < MET) return;
    seen[depth > 0 ? 'inside' : 'outside']++;
    expect(whyInfeasible(markers, traffic) === null).toBe(depth > 0);
  });
  fc.assert(property, { ...SEEDED, numRuns: 600 });
  expect(Math.min(seen.inside, seen.outside)).toBeGreaterThan(20);
});

test('a fit is valid, and warns exactly when it misses a marker', () => {
  const property = fc.property(disturbed, ({ markers, traffic }) => {
    const fit = ibbpAt(markers, traffic);
    expect(problemsOf(fit)).toEqual([]);
    expect(!excuseOf(fit)).toBe(worstMiss(fit, markers) < MET);
  });
  fc.assert(property, { ...SEEDED, numRuns: 60 });
});

test.each([
  [[2, 6, 3], 'for smoothing on the other'],
  [[2, 6, 60], 'endless bursts'],
  [[2, 6, 6.01], 'levels off sooner'],
  [[2, 6, 10], 'starts too low'],
  [[9, 7, 1], 'falls'],
])('a peakedness of %j at 2, 6 and 20 slots is missed, with the reason', (values, reason) => {
  const markers = [2, 6, 20].map((slots, i) => ({ slots, peakedness: values[i] }));
  const missed = excuseOf(ibbpAt(markers, { mean: 5, whole: true }));
  expect(missed).toContain(reason);
  expect(missed).toMatch(/nearest one, which misses them by .*%/);
});
