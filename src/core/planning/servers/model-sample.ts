/** A model's path as a trace of requests. */
import { timesInSlots } from '../../models/carried/clumping.ts';
import { carryAlong, type Loaded } from '../../models/carried/draw-carried.ts';
import type { Carried } from '../../models/carried/schema.ts';
import { quantileFunction } from '../../models/engines/marginal/marginal.ts';
import { simulate, type Model } from '../../models/model.ts';
import { randomStream } from '../../numeric/random.ts';
import { collect } from '../../queue/blocks.ts';
import { isCounts } from '../../queue/queued-traffic.ts';
import { arrivalsOf, timedModel } from '../../queue/timed-input.ts';
import { gapsBetween, runningSum, type Sample } from '../../trace/sample.ts';
import { copiesOfModel, growModel } from '../growth/grow-model.ts';
import { durationLabelOf } from './describe.ts';
import { wholeCounts } from './jobs.ts';

/** The draws that stand for a column where only counts are known, as the rows kept of a binned file do. */
const KEPT_DRAWS = 20_000;

/** `length` values of the model, with so many times its users: as its own arrivals where it has those, and else as slots. */
function pathAsSample(model: Model, length: number, seed: number, growth: number): Sample {
  const timed = timedModel({ ...model, traceLength: length }, 1, 0);
  const own = timed && arrivalsOf(model);
  if (growth !== 1) return growModel(own?.gaps ?? model, growth, seed, timed?.count ?? length);
  if (!timed) return { values: simulate(model, length, seed), quantity: model.quantity, notes: [] };
  const gaps = collect(timed.path(seed, timed.count).elapsed, timed.count);
  return {
    values: gaps,
    times: runningSum(gaps),
    quantity: { of: 'gaps', unit: 's', slot: null },
    notes: [],
  };
}

/** For each copy of the model that makes up `growth`, a function that gives its times in turn and then Infinity. */
function* timesOfCopies(model: Model, { clumping }: Carried, length: number, seed: number, growth: number) {
  const { quantity } = model;
  const inClumps = clumping && isCounts(quantity);
  const timed = inClumps ? null : timedModel({ ...model, traceLength: length }, 1, 0);
  const gaps = timed && arrivalsOf(model)?.gaps;
  const copies =
    growth !== 1
      ? copiesOfModel(gaps ?? model, growth, seed, timed?.count ?? length)
      : [
          timed
            ? runningSum(collect(timed.path(seed, timed.count).elapsed, timed.count))
            : simulate(model, length, seed),
        ];
  const random = randomStream(seed, 'spread');
  for (const values of copies) {
    let at = 0;
    if (timed || quantity.of === 'gaps') yield () => values[at++] ?? Infinity;
    else {
      const counts = wholeCounts(values);
      const step = quantity.slot ?? 1;
      yield timesInSlots(
        { next: () => counts[at++], step, duration: counts.length * step, scale: 1 },
        clumping ?? [],
        random,
      );
    }
  }
}

/** Single requests with all that they carry. Each copy's sizes follow its own rate, and not that of all users. */
function requestsOf(model: Model, carried: Carried, length: number, seed: number, growth: number): Sample {
  const { columns = [] } = model;
  const label = durationLabelOf(model);
  const [times, durations]: number[][] = [[], []];
  const cells = columns.map((): number[] => []);
  const seeds = randomStream(seed, 'users');
  const blank: Loaded = { time: 0, columns: [] };
  for (const nextTime of timesOfCopies(model, carried, length, seed, growth)) {
    for (const request of carryAlong(carried, columns, nextTime, blank, { seed: seeds() * 2 ** 53 })) {
      times.push(request.time);
      if (request.duration !== undefined) durations.push(request.duration);
      for (let i = 0; i < cells.length; i++) cells[i].push(request.columns[i]);
    }
  }
  const rows = growth > 1 ? [...times.keys()].sort((a, b) => times[a] - times[b]) : null;
  const inOrder = (values: number[]) => Float64Array.from(rows ? rows.map((row) => values[row]) : values);
  const ordered = inOrder(times);
  return {
    values: gapsBetween(ordered),
    times: ordered,
    quantity: { of: 'gaps', unit: 's', slot: null },
    notes: [],
    columns: columns.map(({ name, unit }, i) => ({ name, unit, values: inOrder(cells[i]) })),
    ...(label && { details: { durations: { ...label, values: inOrder(durations) } } }),
  };
}

/** Such a path, with the model's columns. */
export function sampleOfModel(model: Model, length: number, seed: number, growth = 1): Sample {
  if (model.carried) return requestsOf(model, model.carried, length, seed, growth);
  const sample = pathAsSample(model, length, seed, growth);
  const columns = model.columns?.map(({ name, unit, marginal }) => {
    const [quantile, random] = [quantileFunction(marginal), randomStream(seed, `column/${name}`)];
    return {
      name,
      unit,
      values: new Float64Array(sample.times?.length ?? KEPT_DRAWS).map(() => quantile(random())),
    };
  });
  return { ...sample, columns };
}
