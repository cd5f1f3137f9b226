import { expect, test } from 'vitest';
import { summarise, withMoments } from '../measure/summary.ts';
import { randomStream } from '../numeric/random.ts';
import { gridsOf, modelCurves } from './curves.ts';
import { fitFamily } from './model.ts';
import { familyOf } from './registry.ts';

const quantity = { of: 'values', unit: '', slot: 1 } as const;

function traceWith(period) {
  const random = randomStream(1, 'drafts');
  let level = 0;
  const values = Float64Array.from({ length: 6000 }, (_, t) => {
    level = 0.95 * level + 0.3 * (random() - 0.5);
    return 100 * Math.exp(level + random() / 2) * (1.5 + Math.sin((2 * Math.PI * t) / period));
  });
  return withMoments({ values, quantity });
}

const walk = (width) => [{ left: -width / 2, right: width / 2, weight: 1 }];

function tes(period, params) {
  const trace = traceWith(period);
  const [fit] = fitFamily('tes', trace, { fitter: 'marginal', cycle: 'noise' in params ? period : 'none' });
  return { trace, family: 'tes', params: { ...(fit.params as object), ...params } };
}

function profile(period) {
  const trace = traceWith(period);
  const factors = Array.from({ length: 288 }, (_, phase) => (phase < 96 ? 2 : 0.5));
  const starter = familyOf('periodic').starter(quantity, trace) as object;
  return { trace, family: 'periodic', params: { ...starter, period, profile: factors } };
}

test.each([
  ['TES with a wide step', () => tes(12, { steps: walk(0.3), stitching: 0.9 })],
  ['TES with a narrow step', () => tes(12, { steps: walk(0.005) })],
  ['TES with a cycle of 12', () => tes(12, { steps: walk(0.02), noise: 0.1 })],
  ['TES with a cycle of 288', () => tes(288, { steps: walk(0.02), noise: 0.1 })],
  ['a profile whose period is not whole', () => profile(1000.5)],
])('a chart cannot tell the draft of %s from its finished curves', (_, make) => {
  const { trace, family, params } = make();
  const request = { seed: 1, lags: 100, pathLength: 50, grids: gridsOf(summarise(trace)), peak: trace.max };
  const [draft, full] = [true, false].map((isDraft) =>
    modelCurves({ ...request, model: { family, quantity, params }, draft: isDraft }),
  );
  const worst = (id, scale) => {
    const [ours, theirs] = [draft.curves[id], full.curves[id]];
    expect([ours.source, theirs.source]).toEqual(['theory', 'theory']);
    return Math.max(...ours.y.map((y, i) => Math.abs(scale(y) - scale(theirs.y[i]))));
  };
  // Two pixels of a chart 200 high, which spans 0 to 1, or four decades.
  expect(worst('acf', Number)).toBeLessThan(0.01);
  for (const id of ['spectrum', 'peakedness', 'dispersion']) expect(worst(id, Math.log10)).toBeLessThan(0.04);
  expect(draft.path).toEqual(full.path);
});

test("a draft's tail comes from theory, and agrees with the share of a long path", () => {
  const { trace, family, params } = tes(12, { steps: walk(1) });
  const grids = { ...gridsOf(summarise(trace)), histogram: [0, 100, 200, 300] };
  const request = {
    model: { family, quantity, params },
    seed: 1,
    lags: 10,
    pathLength: 10,
    grids,
    peak: 400,
  };
  const [draft, full] = [true, false].map((isDraft) => modelCurves({ ...request, draft: isDraft }).tail);
  // The full path has 100,000 independent values.
  expect(full).toBeGreaterThan(0.05);
  expect(Math.abs(draft - full)).toBeLessThan(4 * Math.sqrt(full / 100_000));
});
