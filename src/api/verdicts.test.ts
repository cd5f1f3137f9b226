import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fgn } from '../../test/fgn.ts';
import { VALUES } from '../../test/odd-data.ts';
import { hasPublicTraces, NO_PUBLIC_TRACES, publicTrace } from '../../test/public-traces.ts';
import { range } from '../../test/statistics.ts';
import { PROCESSES } from '../../test/verdict-cases.ts';
import { withMoments } from '../core/measure/summary.ts';
import { holdoutReport } from '../core/ranking/holdout.ts';
import { scoringContextOf } from '../core/ranking/scoring-context.ts';
import { withoutHoles } from '../core/trace/omitted.ts';
import { measure, readTrace } from '../index.ts';
import { measure as measureSample } from './measure.ts';

const measureValues = (values, slot = null, rest = {}) =>
  measureSample({ values, quantity: { ...VALUES, slot }, notes: [], ...rest }, {});
const readPublic = (name, options) => readTrace(readFileSync(publicTrace(`files/${name}`)), options);
const cyclesOf = ({ stationarity }) => stationarity.cycles.map(({ period, name }) => [period, name]);

test('a series of 1000 ± 1 has no bursts', () => {
  const { summary } = measureValues(fgn(0.8, 2048, 1).map((x) => 1000 + x));
  expect(summary[0]).toMatch(/no bursts to speak of/);
  expect(summary.join(' ')).not.toMatch(/Bursts last|bursty/);
});

test("Whittle's interval does not pass 1 in silence", () => {
  const found = range(10).map((seed) => measureValues(fgn(0.97, 256, seed)));
  const passing = found.filter(({ hurst: { whittle } }) => whittle.high > 1 && whittle.h < 0.989);
  expect(passing.length).toBeGreaterThan(0);
  for (const { notes } of passing) expect(notes.join(' ')).toMatch(/Whittle's interval .* leaves 0 to 1/);
});

test('the calendar finds a day or a week under heavy tails, across unknown slots and closed hours', () => {
  const noise = PROCESSES['Pareto values, shape 1.5'](24 * 7 * 20, 1);
  const daily = noise.map((x, t) => x * (t % 24 < 12 ? 1.2 : 1));
  expect(cyclesOf(measureValues(daily))).toEqual([]);
  expect(cyclesOf(measureValues(daily, 3600))).toEqual([[24, 'a day']]);
  const weekly = noise.map((x, t) => x * (t % 168 < 120 ? 1.3 : 1));
  expect(cyclesOf(measureValues(weekly, 3600))).toEqual([[168, 'a week']]);

  const holed = withoutHoles({ values: daily.slice().fill(NaN, 1500, 1511) });
  expect(cyclesOf(measureValues(holed.values, 3600, holed))).toEqual([[24, 'a day']]);
  const open = withoutHoles({
    values: daily.map((x, t) => (t % 24 < 20 ? x : NaN)),
    closed: range(140).map((day) => [24 * day + 20, 24 * day + 24]),
  });
  expect(cyclesOf(measureValues(open.values, 3600, open))).toEqual([[20, 'the open hours of a day']]);
});

test.each([1, 2, 5])("a clock's tick of 3 s is no cycle in slots of %d s", (slot) => {
  const values = new Float64Array(6000 / slot);
  PROCESSES['White noise'](2000, 1).forEach(
    (count, tick) => (values[Math.floor((3 * tick) / slot)] += count),
  );
  expect(cyclesOf(measureValues(values, slot))).toEqual([[3, '']]);
  const found = measureValues(values, slot, { clock: { start: null, zone: null, resolution: 3 } });
  expect(cyclesOf(found)).toEqual([]);
  expect(found.memory).not.toBe('long');
});

function bothVerdicts(sample) {
  const options = { seed: 1, lags: 20 };
  const target = withMoments(sample);
  const context = scoringContextOf(target, options);
  const { stationarity, summary } = measureSample(sample, {});
  return { stationarity, said: summary[2], ...holdoutReport('chain', context) };
}

test('halves with one mean and different needs get one verdict, in the measures and in the ranking', () => {
  const values = fgn(0.5, 1024, 1).map((x, t) => 100 + (t < 512 ? 1 : 90) * Math.sign(x) * (t % 128 < 64));
  values.fill(300, 600, 620).fill(0, 620, 660);
  const { stationarity, said, warnings } = bothVerdicts({ values, quantity: VALUES, notes: [] });
  expect(stationarity).toMatchObject({ steady: false, trend: null, shifts: [], halves: { differ: true } });
  expect(warnings).toEqual([expect.stringContaining(said)]);
});

test("Azure's requests drift too much in both", async ({ skip }) => {
  skip(!hasPublicTraces, NO_PUBLIC_TRACES);
  const trace = await readPublic('AzureLLMInferenceTrace_code.csv', { slot: 1 });
  const { stationarity, said, warnings } = bothVerdicts({ ...trace, notes: [] });
  expect([stationarity.steady, said]).toEqual([false, expect.stringMatching(/drifts too much/)]);
  expect(warnings).toEqual([expect.stringContaining(said)]);
});

test("a load balancer's day is found, and Mooncake's clock is no cycle", async ({ skip }) => {
  skip(!hasPublicTraces, NO_PUBLIC_TRACES);
  expect(cyclesOf(measure(await readPublic('elb_request_count_8c0756.csv')))).toEqual([[288, 'a day']]);
  const mooncake = await readPublic('mooncake_conversation_trace.jsonl', { slot: 1 });
  expect(cyclesOf(measure(mooncake))).toEqual([]);
});
