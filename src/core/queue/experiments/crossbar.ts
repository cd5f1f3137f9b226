/** An N x N crossbar with a queue at each crosspoint, whose outputs send the oldest cell first (Sole et al., section 4). */
import FlatQueue from 'flatqueue';
import { InputError } from '../../base/input-error.ts';
import { clamp } from '../../numeric/bounds.ts';
import { wholeLogGrid } from '../../numeric/grid.ts';
import { sum } from '../../numeric/matrix.ts';
import { cumulative, locate, randomStream, type Random } from '../../numeric/random.ts';
import { collect } from '../blocks.ts';
import { LOSS, plot, PROBABILITY, type Experiment } from '../experiment.ts';
import { Fifo } from '../fifo.ts';
import { LogHistogram } from '../log-histogram.ts';
import { stepsOf, type QueueInput } from '../queue-input.ts';
import { including, type ResolvedSettings } from '../resolved-settings.ts';

/** Cycles times ports in a run, so that a larger switch takes no longer. */
const CELL_PLACES = 400_000;
/** The least and the greatest length of the one path of a model that all its sources play. */
const HELD_STEPS = [1 << 16, 1 << 21];
/** A sparse source needs a longer path to show so many cells. One with only a few bursts would understate the delays. */
const HELD_CELLS = 10_000;
/** The slots whose work may go into one cell, on average. */
const MOST_SLOTS_IN_CELL = 10_000;
const EVEN_CELLS_NOTE =
  "Each slot's cells are sent evenly spaced, so a source that changes slowly can do better than random cells.";
const DELAYS = wholeLogGrid(10_000, 6);
const DELAY = { label: 'delay (cycles)', kind: 'number', log: true } as const;
const PLACES = { label: 'buffer at each crosspoint (cells)', kind: 'number', log: true } as const;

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
  // A sparse source has hundreds of empty slots for each cell, and passes them in one step.
  const emptyAfter = new Int32Array(values.length);
  for (let slot = values.length - 2; slot >= 0; slot--)
    if (values[slot + 1] === 0) emptyAfter[slot] = emptyAfter[slot + 1] + 1;
  return (place) => {
    let [slot, used, time] = [Math.floor(place * values.length), (place * values.length) % 1, 0];
    return (wanted) => {
      for (let needed = wanted; ; used = 0) {
        const rest = 1 - used;
        const left = values[slot] * rest;
        const part = left > needed ? needed / values[slot] : rest;
        time += part * slotCycles;
        used += part;
        if (part < rest) return time;
        needed = Math.max(0, needed - left);
        time += emptyAfter[slot] * slotCycles;
        slot = (slot + emptyAfter[slot] + 1) % values.length;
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

function heldSteps({ timed, mean }: QueueInput, { cell }: ResolvedSettings): number {
  const [least, most] = HELD_STEPS;
  return timed ? least : clamp(Math.ceil((HELD_CELLS * cell) / mean), least, most);
}

/** What all sources play: the trace, or one path of a model. */
function played(
  input: QueueInput,
  settings: ResolvedSettings,
  seed: number,
): [Float64Array, Float64Array | undefined] {
  const length = input.trace ? (input.timed?.count ?? input.trace.length) : heldSteps(input, settings);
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
  const multiplexers = Array.from({ length: ports }, () => new Fifo());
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

/** The crosspoints' queues, each of which holds `places` cells, counting one that is sent in this cycle. */
class Switch {
  lost = 0;
  /** The cells at each crosspoint. */
  readonly queued: Int32Array;
  /** For each output, the inputs that its waiting cells came from, oldest first. */
  readonly columns: Fifo[];
  /** The cells at all crosspoints, and the sum of the squares of their queues. */
  cells = 0;
  squares = 0;
  readonly places: number;

  constructor(ports: number, places: number) {
    this.columns = Array.from({ length: ports }, () => new Fifo());
    this.queued = new Int32Array(ports * ports);
    this.places = places;
  }

  /** Gives the length of the queue that the cell has joined, or 0 if it is lost. */
  offer(input: number, output: number): number {
    const crosspoint = output * this.columns.length + input;
    if (this.queued[crosspoint] >= this.places) {
      this.lost++;
      return 0;
    }
    this.columns[output].push(input);
    const length = ++this.queued[crosspoint];
    this.cells++;
    this.squares += 2 * length - 1;
    return length;
  }

  send(): void {
    const { columns, queued } = this;
    for (let output = 0; output < columns.length; output++) {
      if (columns[output].length === 0) continue;
      this.squares -= 2 * queued[output * columns.length + columns[output].shift()]-- - 1;
      this.cells--;
    }
  }
}

const cyclesOf = ({ length, ports }: ResolvedSettings) => length ?? Math.ceil(CELL_PLACES / ports);

/** The buffers of the loss curve, which only a switch with limited buffers has. */
const buffersOf = ({ crosspoint }: ResolvedSettings) =>
  crosspoint === undefined ? [] : including([1, 2, 4, 8, 16, 32, 64], crosspoint);

/**
 * Queues are sampled after each cycle's arrivals, and a delay includes the cycle in which the cell is sent. The
 * switches of the loss curve are offered the same cells as the user's own.
 */
function simulate(inputs: CellArrivals, settings: ResolvedSettings, random: Random) {
  const { ports, crosspoint = Infinity } = settings;
  const cycles = cyclesOf(settings);
  const own = new Switch(ports, crosspoint);
  const byBuffer = buffersOf(settings).map((places) =>
    places === crosspoint ? own : new Switch(ports, places),
  );
  const others = byBuffer.filter((each) => each !== own);
  const all = [own, ...others];
  const outputs = new Int16Array(ports);
  const order = Uint8Array.from({ length: ports }, (_, input) => input);
  const delays = new LogHistogram(1);
  let [queueSum, queueSquares, longest, delaySquares] = [0, 0, 0, 0];
  for (let cycle = -Math.ceil(cycles / 10); cycle < cycles; cycle++) {
    if (cycle === 0) for (const each of all) each.lost = 0;
    inputs(outputs);
    for (let i = 0; i < ports; i++) {
      // Cells of the same age are taken in random order.
      const pick = i + Math.floor(random() * (ports - i));
      const input = order[pick];
      order[pick] = order[i];
      order[i] = input;
      const output = outputs[input];
      if (output < 0) continue;
      for (const each of others) each.offer(input, output);
      const length = own.offer(input, output);
      if (cycle < 0 || length === 0) continue;
      longest = Math.max(longest, length);
      delays.add(own.columns[output].length, 1);
      delaySquares += own.columns[output].length ** 2;
    }
    if (cycle >= 0) {
      queueSum += own.cells;
      queueSquares += own.squares;
    }
    for (const each of all) each.send();
  }
  const offered = delays.total + own.lost;
  const meanQueue = queueSum / (cycles * ports * ports);
  const figures = {
    loss: own.lost / offered,
    meanQueue,
    peakQueue: longest,
    queueDeviation: Math.sqrt(queueSquares / (cycles * ports * ports) - meanQueue ** 2),
    meanDelay: delays.mean,
    peakDelay: Math.round(delays.quantile(1)),
    delayDeviation: Math.sqrt(Math.max(0, delaySquares / delays.total - delays.mean ** 2)),
  };
  const curves = {
    // Delays are whole cycles, so one that is longer than d is at least d + 1.
    delay: DELAYS.map((delay) => delays.above(delay + 0.999)),
    cellLoss: byBuffer.map(({ lost }) => lost / offered),
  };
  return { observed: offered, figures, curves };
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

export const crossbar: Experiment = {
  label: 'Crossbar',
  centre: 'mean',
  baseline: 'Random cells',
  layout: (settings) => ({
    figures: {
      ...(settings.crosspoint !== undefined && { loss: { label: 'Cells lost', kind: 'chance' } }),
      meanQueue: { label: 'Mean queue (cells)', kind: 'number' },
      peakQueue: { label: 'Longest queue', kind: 'number', most: true },
      queueDeviation: { label: 'Standard deviation of the queue', kind: 'number' },
      meanDelay: { label: 'Mean delay (cycles)', kind: 'number' },
      peakDelay: { label: 'Longest delay', kind: 'number', most: true },
      delayDeviation: { label: 'Standard deviation of the delay', kind: 'number' },
    },
    curves: {
      ...(settings.crosspoint !== undefined && {
        cellLoss: {
          ...plot('Cell loss', LOSS, PLACES, buffersOf(settings)),
          help: 'The share of the cells that find the buffer of their crosspoint full.',
        },
      }),
      delay: {
        ...plot('Cell delay', PROBABILITY, DELAY, DELAYS),
        help: 'The share of the cells that take longer than this to cross the switch.',
      },
    },
  }),

  size(input, settings) {
    const count = 1.1 * cyclesOf(settings);
    const making =
      input.trace || input.baseline
        ? 0
        : heldSteps(input, settings) * (input.timed?.steps ?? input.slotSteps);
    // A source walks through all the slots whose work makes up one cell.
    const slotsInCell = input.baseline ? 0 : Math.min(settings.cell / input.mean, MOST_SLOTS_IN_CELL) / 4;
    const stepsOfPort = 5 + slotsInCell + buffersOf(settings).length;
    return { count, unit: 'cycle', stepsEach: settings.ports * stepsOfPort + making / count };
  },

  run(input, settings, seed) {
    const random = randomStream(seed, 'crossbar');
    const inputs = input.baseline
      ? bernoulliInputs(settings, random)
      : sourceInputs(...played(input, settings, seed), settings, random);
    return simulate(inputs, settings, random);
  },

  assess({ baseline, timed }, { ports, portLoad, crosspoint }) {
    const figures = bernoulliCrossbar(ports, portLoad);
    return baseline && crosspoint === undefined
      ? { analyses: [{ method: 'bernoulli', label: 'Theory', exact: true, figures, curves: {} }] }
      : { notes: baseline || timed ? [] : [EVEN_CELLS_NOTE] };
  },
};
