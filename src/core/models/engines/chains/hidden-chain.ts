/**
 * Expectation-maximisation (EM) for a hidden Markov chain whose states each give one value: the Baum-Welch algorithm.
 */
import { rowsOf, type Flat } from '../../../numeric/markov-arrivals.ts';
import { sum } from '../../../numeric/matrix.ts';
import type { Random } from '../../../numeric/random.ts';

/**
 * The log density of a state's value x, in a form that holds the gamma, Poisson, geometric and binomial laws:
 *
 *   ln f(0) = atZero     ln f(x) = constant + linear x + log ln(x), for x > 0
 */
export interface Emission {
  atZero: number;
  constant: number;
  linear: number;
  log: number;
}

/**
 * What a state is expected to have given: `weight` values, of which `busy` are above zero. `mean` and `meanLog` are
 * the mean and the mean logarithm of those above zero.
 */
export interface StateStatistics {
  weight: number;
  busy: number;
  mean: number;
  meanLog: number;
}

export interface HiddenModel {
  emission(stats: StateStatistics, state: number): Emission;
  /** Changes the expected moves, row after row, before they become probabilities. */
  constrain?(flows: Flat): void;
}

/** No move is ruled out, so the chain stays in one piece. */
const LEAST_MOVE = 1e-9;

/**
 * A fit in progress. Each step finds the probability of every state at every value (`forward`, `backward`), and then
 * the likeliest parameters for those probabilities (`maximise`). The likelihood never falls.
 */
export class HiddenChain {
  logLikelihood = -Infinity;
  converged = false;
  stateStats: StateStatistics[] = [];
  readonly moves: Flat;
  /** The chance of each state at each value, given all values. */
  readonly posterior: Float64Array;
  start: number[];
  readonly states: number;
  private readonly values: Float64Array;
  private readonly logs: Float64Array;
  private readonly emitted: Float64Array;
  private readonly model: HiddenModel;

  /** `guess` gives each value a state to begin with. */
  constructor(values: Float64Array, states: number, model: HiddenModel, guess: ArrayLike<number>) {
    [this.values, this.states, this.model] = [values, states, model];
    this.logs = values.map((value) => (value > 0 ? Math.log(value) : 0));
    this.emitted = new Float64Array(values.length * states);
    this.posterior = new Float64Array(values.length * states).fill(1e-3 / states);
    this.moves = new Float64Array(states * states).fill((0.01 * values.length) / states ** 2);
    for (let t = 0; t < values.length; t++) {
      this.posterior[t * states + guess[t]] += 1;
      if (t > 0) this.moves[guess[t - 1] * states + guess[t]]++;
    }
    this.start = Array.from({ length: states }, () => 1 / states);
    this.maximise(this.moves.slice());
  }

  /** The same model and estimates over other values, such as the whole trace after a search on an excerpt. */
  over(values: Float64Array): HiddenChain {
    const chain = new HiddenChain(values, this.states, this.model, new Uint8Array(values.length));
    chain.stateStats = this.stateStats;
    chain.moves.set(this.moves);
    return chain;
  }

  get transitions(): number[][] {
    return rowsOf(this.moves, this.states);
  }

  /** Stops once a step gains less than `tolerance` for each value. The likelihood is that before the last step. */
  run(iterations: number, tolerance = 1e-6): this {
    for (let i = 0; i < iterations && !this.converged; i++) {
      const before = this.logLikelihood;
      this.logLikelihood = this.forward();
      this.maximise(this.backward());
      this.start = [...this.posterior.subarray(0, this.states)].map((p) => p + 1e-12);
      this.converged = this.logLikelihood - before <= tolerance * this.values.length;
    }
    return this;
  }

  /** Leaves the filtered chances in `posterior`, and returns the log-likelihood. */
  forward(): number {
    const { values, logs, emitted, posterior, moves, start, states: m } = this;
    const emissions = this.stateStats.map((stats, state) => this.model.emission(stats, state));
    const [atZero, constant, linear, log] = (['atZero', 'constant', 'linear', 'log'] as const).map((part) =>
      Float64Array.from(emissions, (each) => each[part]),
    );
    let [total, scale] = [0, 1];
    for (let t = 0, row = 0; t < values.length; t++, row += m) {
      let most = -Infinity;
      for (let i = 0; i < m; i++) {
        const density = values[t] > 0 ? constant[i] + linear[i] * values[t] + log[i] * logs[t] : atZero[i];
        emitted[row + i] = density;
        if (density > most) most = density;
      }
      let mass = 0;
      for (let j = 0; j < m; j++) {
        let reach = t === 0 ? start[j] : 0;
        if (t > 0) for (let i = 0; i < m; i++) reach += posterior[row - m + i] * moves[i * m + j];
        emitted[row + j] = Math.exp(emitted[row + j] - most) + 1e-100;
        mass += posterior[row + j] = reach * emitted[row + j];
      }
      for (let j = 0; j < m; j++) {
        posterior[row + j] /= mass;
        emitted[row + j] /= mass;
      }
      total += most;
      scale *= mass;
      if (scale < 1e-100) [total, scale] = [total + Math.log(scale), 1];
    }
    return total + Math.log(scale);
  }

  /** Turns the filtered probabilities into those given all values, and returns the expected number of each move. */
  private backward(): Flat {
    const { emitted, posterior, moves, states: m } = this;
    const flows = new Float64Array(m * m);
    const [later, weighted] = [new Float64Array(m).fill(1), new Float64Array(m)];
    for (let row = posterior.length - 2 * m; row >= 0; row -= m) {
      for (let j = 0; j < m; j++) weighted[j] = emitted[row + m + j] * later[j];
      for (let i = 0; i < m; i++) {
        let onward = 0;
        for (let j = 0; j < m; j++) {
          const step = moves[i * m + j] * weighted[j];
          onward += step;
          flows[i * m + j] += posterior[row + i] * step;
        }
        posterior[row + i] *= later[i] = onward;
      }
    }
    return flows;
  }

  /** Takes each state's statistics from `posterior`, and the probabilities of the moves from their expected numbers. */
  private maximise(flows: Flat): void {
    const { values, logs, posterior, states: m } = this;
    this.stateStats = Array.from({ length: m }, (_, i) => {
      let [weight, busy, total, logTotal] = [1e-200, 1e-200, 0, 0];
      for (let t = 0; t < values.length; t++) {
        const p = posterior[t * m + i];
        weight += p;
        if (values[t] <= 0) continue;
        busy += p;
        total += p * values[t];
        logTotal += p * logs[t];
      }
      // A state that has lost all its values keeps what it had.
      const kept = this.stateStats[i] ?? { mean: 1, meanLog: 0 };
      return total > 0
        ? { weight, busy, mean: total / busy, meanLog: logTotal / busy }
        : { ...kept, weight, busy };
    });
    const floored = flows.map(
      (flow, move) => flow + LEAST_MOVE * this.stateStats[Math.floor(move / m)].weight,
    );
    this.model.constrain?.(floored);
    rowsOf(floored, m).forEach((row, i) =>
      row.forEach((flow, j) => (this.moves[i * m + j] = flow / sum(row))),
    );
  }
}

/**
 * A first guess at the state of each value, by the level of a moving average over about `smoothing` values. The cuts
 * between states lie at equal shares of the values, or nearer the top for a `skew` above 1. Given `random`, they lie
 * at random shares.
 */
export function guessStates(
  values: Float64Array,
  states: number,
  smoothing: number,
  random?: Random,
  skew = 1,
): Uint8Array {
  const levels = new Float64Array(values.length);
  for (let t = 0, level = values[0]; t < values.length; t++)
    levels[t] = level += (values[t] - level) / smoothing;
  for (let t = values.length - 2; t >= 0; t--)
    levels[t] = levels[t + 1] + (levels[t] - levels[t + 1]) / smoothing;
  const sorted = levels.toSorted();
  const shares = Array.from(
    { length: states - 1 },
    (_, i) => random?.() ?? 1 - (1 - (i + 1) / states) ** skew,
  );
  const cuts = shares.map((share) => sorted[Math.floor(share * (values.length - 1))]);
  return Uint8Array.from(levels, (level) => cuts.reduce((state, cut) => state + Number(level > cut), 0));
}

/**
 * The likeliest of several starts, since EM finds only a local maximum. All run for `first` steps, the best third for
 * twice as many, and so on; the last runs for `iterations` more. `offset` is what a chain's log density left out.
 */
export function likeliest<T extends { chain: HiddenChain; offset?: number }>(
  starts: T[],
  iterations: number,
  tolerance?: number,
  first = 6,
): T {
  const score = ({ chain, offset = 0 }: T) => chain.logLikelihood + offset || -Infinity;
  let running = starts;
  for (let round = first; running.length > 1; round *= 2) {
    for (const { chain } of running) chain.run(round, tolerance);
    running = running.toSorted((a, b) => score(b) - score(a)).slice(0, Math.ceil(running.length / 3));
  }
  running[0].chain.run(iterations, tolerance);
  return running[0];
}

/** Starts for `likeliest`: one chain for each length of the moving average that guesses the states. */
export function startingChains(
  values: Float64Array,
  states: number,
  emission: HiddenModel['emission'],
  smoothings: number[],
  skew = 1,
): { chain: HiddenChain }[] {
  return smoothings.map((smoothing) => ({
    chain: new HiddenChain(
      values,
      states,
      { emission },
      guessStates(values, states, smoothing, undefined, skew),
    ),
  }));
}
