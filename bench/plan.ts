import { capacitiesOf } from '../src/core/measure/required-capacity.ts';
import { exponential, randomStream } from '../src/core/numeric/random.ts';
import { plan } from '../src/index.ts';
import { daily, DAY, HOUR, hourlyTrace, isWeekend } from '../test/planning.ts';
import { median, seconds } from './timing.ts';

const SLOT = 300;
const GOAL = { buffer: 50, loss: 1e-3 };
const MOST_SECONDS = 1;

/** Four weeks of five-minute slots. Each run has its own, so that nothing is cached. */
function fourWeeks(seed) {
  const random = randomStream(seed, 'bench');
  const values = Float64Array.from({ length: (28 * DAY) / SLOT }, (_, slot) => {
    const hour = (slot * SLOT) / HOUR;
    return Math.round(daily(hour) * (isWeekend(hour) ? 0.5 : 1) * (0.7 + 0.3 * exponential(random)));
  });
  return { ...hourlyTrace(values), quantity: { of: 'count', unit: '', slot: SLOT } };
}

/** The plainest backtest: at each of the plan's origins, size all the history and each of its periods. */
function replayAt(origins, { values }, every) {
  for (const origin of origins) {
    const history = values.subarray(0, origin / SLOT);
    capacitiesOf(history, [GOAL]);
    for (let from = 0; from < history.length; from += every / SLOT)
      capacitiesOf(history.subarray(from, from + every / SLOT), [GOAL]);
  }
}

export async function* plans() {
  for (const [work, horizon, every] of [
    ['the next day by the hour', DAY, HOUR],
    ['the next day by five minutes', DAY, SLOT],
    ['the next week by the hour', 7 * DAY, HOUR],
  ]) {
    const [ours, plain] = [[], []];
    for (let run = 0; run < 6; run++) {
      const trace = fourWeeks(run);
      let result;
      ours.push(await seconds(() => (result = plan(trace, { ...GOAL, horizon, every }))));
      const origins = [result, ...result.backtest.trials].map(({ start }) => start);
      plain.push(await seconds(() => replayAt(origins, trace, every)));
    }
    const [time, baseline] = [ours, plain].map((each) => median(each.slice(1)));
    yield {
      work: `a plan for ${work} with its backtest, from four weeks`,
      ours: `${time.toFixed(2)} s`,
      baseline: `sizing the history at each origin, ${baseline.toFixed(3)} s`,
      ratio: time / baseline,
      target: `${MOST_SECONDS} s`,
      holds: time <= MOST_SECONDS,
    };
  }
}
