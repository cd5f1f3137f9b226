/** The worker's share of a drag: the processor time of one draft of a model's curves, as each of its inputs moves. */
import seedrandom from 'seedrandom';
import { fitCandidates, fitTargetOf, starterModel } from '../src/api/models.ts';
import { summarise } from '../src/core/measure/summary.ts';
import { gridsOf, modelCurves } from '../src/core/models/curves.ts';
import { modelProblems, parameterAt, withParameter } from '../src/core/models/model.ts';
import { outerPlace, placesIn } from '../src/core/models/places.ts';
import { FAMILIES, familyOf } from '../src/core/models/registry.ts';
import { median } from './timing.ts';

const MOST_MS = 4;
const MOVES = 24;

/** Counts with a slow and a fast swing, and perhaps a cycle of some period. */
function traceWith(period) {
  const swing = (t) => (period ? 1.5 + Math.sin((2 * Math.PI * t) / period) + Number(t % period === 0) : 1);
  const random = seedrandom('bench');
  let [slow, fast] = [0, 0];
  const values = Float64Array.from({ length: 20_000 }, (_, t) => {
    slow = 0.995 * slow + 0.1 * (random() - 0.5);
    fast = 0.6 * fast + random() - 0.5;
    return Math.round(200 * Math.exp(slow + fast) * swing(t));
  });
  return { values, quantity: { of: 'count', unit: '', slot: 1 }, notes: [] };
}

/** Every cell's weight changed a little, as an edit of a histogram does. */
const reweighted = (marginal, move) => ({
  ...marginal,
  cells: marginal.cells.map(([left, right, weight], i) => [
    left,
    right,
    weight * (1 + (move * (i % 3)) / 100),
  ]),
});

/** For each slider, table, TES step and histogram of a model: its name, and the parameters after so many moves. */
function* dragsOf(model) {
  for (const { family, params, path, title } of placesIn(outerPlace(model))) {
    const set = (own, value) => withParameter(model.params, [...path, ...own], value);
    for (const control of familyOf(family).controls(params, model.quantity)) {
      if (control.kind !== 'number' || control.refit) continue;
      const [value, [least, most]] = [parameterAt(params, control.path), control.range];
      const inwards = value > (least + most) / 2 ? -1 : 1;
      const at = (move) =>
        control.whole
          ? value + inwards * (move % 3)
          : control.scale === 'log'
            ? value * 1.01 ** (inwards * move)
            : value + (inwards * move * (most - least)) / 200;
      yield [`${title} ${control.label}`.trim(), (move) => set(control.path, at(move))] as const;
    }
    const cell = familyOf(family).tables?.(params, model.quantity)[0]?.rows.flat().find(Boolean);
    if (cell) yield ['table', (move) => set(cell, parameterAt(params, cell) * (1 - move / 1000))] as const;
    if (family === 'tes')
      yield ['step', (move) => set(['steps', 0, 'right'], params.steps[0].right - move * 1e-6)] as const;
  }
  const outer = familyOf(model.family);
  if (outer.withMarginals)
    yield [
      'histogram',
      (move) => outer.withMarginals(model.params, (each) => reweighted(each, move)),
    ] as const;
}

function* modelsOf(family) {
  const trace = traceWith(family === 'periodic' ? 288 : 0);
  if (familyOf(family).unsuited(trace.quantity)) return;
  const fitOf = (own, request) => fitCandidates(own, family, { draft: true, ...request })[0];
  const starter = starterModel(trace, family, trace.quantity);
  yield ['starter', trace, starter] as const;
  try {
    yield ['fit', trace, fitOf(trace)] as const;
  } catch (error) {
    if (error.name !== 'InputError') throw error;
  }
  if (family === 'ibbp') yield ['markers', trace, fitOf(trace, { fitter: 'markers' })] as const;
  if (family !== 'tes') return;
  const steps = [{ left: -0.0005, right: 0.0005, weight: 1 }];
  yield ['narrow steps', trace, { ...starter, params: { ...starter.params, steps } }] as const;
  for (const cycle of [12, 288]) {
    const cyclic = traceWith(cycle);
    yield [`cycle of ${cycle}`, cyclic, fitOf(cyclic, { cycle })] as const;
  }
}

function processorMs(work) {
  const before = process.cpuUsage();
  const start = performance.now();
  work();
  const { user, system } = process.cpuUsage(before);
  // The first counts the compiler's threads too, and the second other processes.
  return Math.min((user + system) / 1000, performance.now() - start);
}

/** BURSTLAB_FAMILIES names some of the families, and prints each model's slowest input. */
export function* drafts() {
  const chosen = process.env.BURSTLAB_FAMILIES?.split(',');
  const times = [];
  for (const { id } of FAMILIES.filter((family) => chosen?.includes(family.id) ?? true)) {
    for (const [name, trace, model] of modelsOf(id)) {
      const summary = summarise(fitTargetOf(trace));
      const request = { seed: 1, lags: 50, pathLength: 300, grids: gridsOf(summary), peak: summary.max };
      const draftOf = (params) => modelCurves({ ...request, model: { ...model, params }, draft: true });
      if (draftOf(model.params).curves.acf.source !== 'theory') continue;
      const own = [...dragsOf(model)].flatMap(([input, after]) => {
        const moves = Array.from({ length: MOVES }, (_, move) => structuredClone(after(move + 1))).filter(
          (params) => modelProblems({ ...model, params }).length === 0,
        );
        const each = moves.map((params) => processorMs(() => draftOf(params)));
        return each.length > 0
          ? [{ what: `${id}, ${name}`, input, ms: median(each.slice(each.length / 2)) }]
          : [];
      });
      own.sort((a, b) => b.ms - a.ms);
      if (chosen)
        console.error(
          id,
          name,
          own
            .slice(0, 4)
            .map(({ input, ms }) => `${input} ${ms.toFixed(1)}`)
            .join(', '),
        );
      times.push(...own);
    }
  }
  const [worst] = times.toSorted((a, b) => b.ms - a.ms);
  const within = times.filter(({ ms }) => ms <= MOST_MS).length;
  yield {
    work: 'a draft of closed-form curves, in the worker',
    ours: `${median(times.map(({ ms }) => ms)).toFixed(1)} ms; ${within} of ${times.length} inputs within ${MOST_MS} ms; the slowest ${worst.ms.toFixed(1)} ms (${worst.what}, ${worst.input})`,
    baseline: 'a frame, 16.7 ms',
    ratio: worst.ms / 16.7,
    target: 'at most half a frame',
    holds: worst.ms <= 16.7 / 2,
  };
}
