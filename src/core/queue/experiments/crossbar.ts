/** An N x N crossbar with a queue at each crosspoint, whose outputs send the oldest cell first (Sole et al., section 4). */
import FlatQueue from 'flatqueue';
import { InputError } from '../../base/input-error.ts';
import { wholeLogGrid } from '../../numeric/grid.ts';
import { sum } from '../../numeric/matrix.ts';
import { cumulative, locate, randomStream, type Random } from '../../numeric/random.ts';
import { collect } from '../blocks.ts';
import { plot, PROBABILITY, type Experiment } from '../experiment.ts';
import { LogHistogram } from '../log-histogram.ts';
import { stepsOf, type QueueInput } from '../queue-input.ts';
import type { ResolvedSettings } from '../resolved-settings.ts';

/** Cycles times ports in a run, so that a larger switch takes no longer. */
const CELL_PLACES = 400_000;
/** The length of the one path of a model that all its sources play. */
const HELD_STEPS = 1 << 16;
/** The slots whose work may go into one cell, on average. */
const MOST_SLOTS_IN_CELL = 10_000;
const DELAYS = wholeLogGrid(10_000, 6);
const DELAY = { label: 'delay (cycles)', kind: 'number', log: true } as const;

/** First in, first out, in memory that grows only with its length. */
class ByteQueue {
  length = 0;
  private items = new Uint8Array(64);
  private head = 0;

  push(item: number): void {
    if (this.length === this.items.length) {
      const longer = new Uint8Array(2 * this.length);
      longer.set(this.items);
      longer.set(this.items.subarray(0, this.head), this.length);
      this.items = longer;
    }
    this.items[(this.head + this.length++) % this.items.length] = item;
  }

  shift(): number {
    const item = this.items[this.head];
    this.head = (this.head + 1) % this.items.length;
    this.length--;
    return item;
  }
}

/** Writes, for each input, the output that its cell of the next cycle goes to; -1 for no cell. */
type CellArrivals = (outputs: Int16Array) => void;

function bernoulliInputs({ ports, portLoad }: ResolvedSettings, random: Random): CellArrivals {
  return (outputs) => {
    for (let input = 0; input < ports; input++) {
      const draw = random() / portLoad;
      outputs[input] = draw < 1 ? Math.floor(draw * ports) : -1;
    }
  };
}

/** Starts a source at a place from 0 to 1. Each call of that source gives the cycle by which so much more work has come. */
type Player = (place: number) => (work: number) => number;

function playSlots(values: Float64Array, slotCycles: number): Player {
  return (place) => {
    let [slot, used, time] = [Math.floor(place * values.length), (place * values.length) % 1, 0];
    return (wanted) => {
      for (let needed = wanted; ; slot = (slot + 1) % values.length, used = 0) {
        const [work, rest] = [values[slot], 1 - used];
        const part = work * rest > needed ? needed / work : rest;
        time += part * slotCycles;
        used += part;
        if (part < rest) return time;
        needed = Math.max(0, needed - work * rest);
      }
    };
  };
}

function playArrivals(sizes: Float64Array, elapsed: Float64Array, meanGapCycles: number): Player {
  const ends = cumulative(elapsed);
  const lapCycles = meanGapCycles * sizes.length;
  return (place) => {
    let [next, lap, held] = [locate(ends, place), 0, 0];
    let time = 0;
    return (wanted) => {
      while (held < wanted) {
        held += sizes[next];
        time = (lap + ends[next] - place) * lapCycles;
        if (++next === sizes.length) [next, lap] = [0, lap + 1];
      }
      held -= wanted;
      return time;
    };
  };
}

/** What all sources play: the trace, or one path of a model. */
function played(input: QueueInput, seed: number): [Float64Array, Float64Array | undefined] {
  const length = input.trace ? (input.timed?.count ?? input.trace.length) : HELD_STEPS;
  const { work, elapsed } = stepsOf(input, seed, length);
  return [collect(work, length).map((each) => Math.max(0, each)), elapsed && collect(elapsed, length)];
}

/**
 * Each source plays the values from a random place, at the speed that gives its share of the load, with the cells of
 * a slot evenly spaced, or those of an arrival all at once where the time `elapsed` before each is known. It keeps to one output. A multiplexer in front of each input sends one cell a cycle.
 */
function sourceInputs(
  values: Float64Array,
  elapsed: Float64Array | undefined,
  { ports, portLoad, perPort, cell }: ResolvedSettings,
  random: Random,
): CellArrivals {
  const meanCells = sum(values) / values.length / cell;
  if (!(meanCells >= 1 / MOST_SLOTS_IN_CELL))
    throw new InputError(
      'A cell is more than 10,000 times the work of a slot or an arrival. Choose a smaller cell.',
    );
  const stepCycles = (meanCells * perPort) / portLoad;
  const start = elapsed ? playArrivals(values, elapsed, stepCycles) : playSlots(values, stepCycles);
  const due = new FlatQueue<number>();
  const sources = Array.from({ length: ports * perPort }, () => start(random()));
  const schedule = (id: number, cells: number) => due.push(id, sources[id](cells * cell));
  sources.forEach((_, id) => schedule(id, random()));
  const multiplexers = Array.from({ length: ports }, () => new ByteQueue());
  let now = 0;
  return (outputs) => {
    for (now++; (due.peekValue() ?? Infinity) < now;) {
      const id = due.pop() ?? 0;
      const input = id % ports;
      multiplexers[input].push((input + Math.floor(id / ports)) % ports);
      schedule(id, 1);
    }
    multiplexers.forEach((line, input) => (outputs[input] = line.length > 0 ? line.shift() : -1));
  };
}

/** Queues are sampled after each cycle's arrivals, and a delay includes the cycle in which the cell is sent. */
function simulate(inputs: CellArrivals, ports: number, cycles: number, random: Random) {
  const columns = Array.from({ length: ports }, () => new ByteQueue());
  const queued = new Int32Array(ports * ports);
  const outputs = new Int16Array(ports);
  const order = Uint8Array.from({ length: ports }, (_, input) => input);
  const delays = new LogHistogram(1);
  let [cells, squares, queueSum, queueSquares, longest, delaySquares] = [0, 0, 0, 0, 0, 0];
  for (let cycle = -Math.ceil(cycles / 10); cycle < cycles; cycle++) {
    inputs(outputs);
    for (let i = 0; i < ports; i++) {
      // Cells of the same age are taken in random order.
      const pick = i + Math.floor(random() * (ports - i));
      const input = order[pick];
      order[pick] = order[i];
      order[i] = input;
      if (outputs[input] < 0) continue;
      const column = columns[outputs[input]];
      column.push(input);
      const length = ++queued[outputs[input] * ports + input];
      cells++;
      squares += 2 * length - 1;
      if (cycle < 0) continue;
      longest = Math.max(longest, length);
      delays.add(column.length, 1);
      delaySquares += column.length ** 2;
    }
    if (cycle >= 0) {
      queueSum += cells;
      queueSquares += squares;
    }
    for (let output = 0; output < ports; output++) {
      if (columns[output].length === 0) continue;
      squares -= 2 * queued[output * ports + columns[output].shift()]-- - 1;
      cells--;
    }
  }
  const meanQueue = queueSum / (cycles * ports * ports);
  const figures = {
    meanQueue,
    peakQueue: longest,
    queueDeviation: Math.sqrt(queueSquares / (cycles * ports * ports) - meanQueue ** 2),
    meanDelay: delays.mean,
    peakDelay: Math.round(delays.quantile(1)),
    delayDeviation: Math.sqrt(Math.max(0, delaySquares / delays.total - delays.mean ** 2)),
  };
  // Delays are whole cycles, so one that is longer than d is at least d + 1.
  const curves = { delay: DELAYS.map((delay) => delays.above(delay + 0.999)) };
  return { observed: delays.total, figures, curves };
}

/**
 * The exact means when each of N inputs has a cell with the chance ρ < 1 in every cycle, for any output alike. An
 * output is then a slotted queue with binomial arrivals, whose delay in cycles is
 *
 *   1 + (1 - 1/N) ρ / (2 (1 - ρ))
 *
 * and Little's law gives the cells at each of its N crosspoints.
 *
 * @example bernoulliCrossbar(16, 0.72).meanDelay // 2.21
 */
export function bernoulliCrossbar(ports: number, load: number) {
  const meanDelay = 1 + (((ports - 1) / ports) * load) / (2 * (1 - load));
  return { meanDelay, meanQueue: (load * meanDelay) / ports };
}

const cyclesOf = ({ length, ports }: ResolvedSettings) => length ?? Math.ceil(CELL_PLACES / ports);

export const crossbar: Experiment = {
  label: 'Crossbar',
  centre: 'mean',
  random: true,
  baseline: 'No bursts',
  layout: () => ({
    figures: {
      meanQueue: { label: 'Mean queue (cells)', kind: 'number' },
      peakQueue: { label: 'Longest queue', kind: 'number', most: true },
      queueDeviation: { label: 'Standard deviation of the queue', kind: 'number' },
      meanDelay: { label: 'Mean delay (cycles)', kind: 'number' },
      peakDelay: { label: 'Longest delay', kind: 'number', most: true },
      delayDeviation: { label: 'Standard deviation of the delay', kind: 'number' },
    },
    curves: {
      delay: {
        ...plot('Cell delay', PROBABILITY, DELAY, DELAYS),
        help: 'The share of the cells that take longer than this to cross the switch.',
      },
    },
  }),

  size(input, settings) {
    const count = 1.1 * cyclesOf(settings);
    const making = input.trace || input.baseline ? 0 : HELD_STEPS * (input.timed?.steps ?? input.slotSteps);
    // A source walks through all the slots whose work makes up one cell.
    const slotsInCell = input.baseline ? 0 : Math.min(settings.cell / input.mean, MOST_SLOTS_IN_CELL) / 4;
    return { count, unit: 'cycle', stepsEach: settings.ports * (5 + slotsInCell) + making / count };
  },

  run(input, settings, seed) {
    const random = randomStream(seed, 'crossbar');
    const inputs = input.baseline
      ? bernoulliInputs(settings, random)
      : sourceInputs(...played(input, seed), settings, random);
    return simulate(inputs, settings.ports, cyclesOf(settings), random);
  },

  assess({ baseline }, { ports, portLoad }) {
    const figures = bernoulliCrossbar(ports, portLoad);
    return baseline
      ? { analyses: [{ method: 'bernoulli', label: 'Theory', exact: true, figures, curves: {} }] }
      : {};
  },
};
