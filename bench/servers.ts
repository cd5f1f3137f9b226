import { formatDuration } from '../src/core/base/format.ts';
import { exponential, randomStream } from '../src/core/numeric/random.ts';
import { runningSum } from '../src/core/trace/sample.ts';
import { size } from '../src/index.ts';
import { timedBy } from './compare.ts';
import { median, pythonWith, seconds, temporaryFile } from './timing.ts';

const ARRIVALS = 1_000_000;
const MOST_SECONDS = 2;

/** Requests at 20 a second, with bursts of 100 a second, that each carry about 50 tokens. */
function burstyLog() {
  const random = randomStream(1, 'bench');
  let busy = false;
  const values = new Float64Array(ARRIVALS).map(() => {
    if (random() < 0.002) busy = !busy;
    return exponential(random) / (busy ? 100 : 20);
  });
  const tokens = values.map(() => Math.ceil(50 * exponential(random)));
  const quantity = { of: 'gaps', unit: 's', slot: null };
  return {
    values,
    quantity,
    times: runningSum(values),
    columns: [{ name: 'tokens', unit: 'tokens', values: tokens }],
  };
}

/** The same replay on Python's heap, which is written in C, with the same early stop. It finds the count, and no curve. */
const BISECTION = `
import array, heapq, sys, time
numbers = array.array('d', open(sys.argv[1], 'rb').read()).tolist()
n = len(numbers) // 2
times, services = numbers[:n], [0.05 + tokens / 40 for tokens in numbers[n:]]
def suffices(servers):
    free, late = [0.0] * servers, 0
    for arrival, service in zip(times, services):
        start = free[0] if free[0] > arrival else arrival
        if start - arrival > 1:
            late += 1
            if late > n // 100: return False
        heapq.heapreplace(free, start + service)
    return True
began = time.perf_counter()
low, high = 0, 1
while not suffices(high): low, high = high, 2 * high
while high - low > 1:
    middle = (low + high) // 2
    if suffices(middle): high = middle
    else: low = middle
print(time.perf_counter() - began)
assert high == int(sys.argv[2])`;

export async function* servers() {
  const log = burstyLog();
  const sized = (service) => size(log, { service, wait: 1, percentile: 99 });
  const row = async (work, service) => {
    const times = [];
    for (let run = 0; run < 5; run++) times.push(await seconds(() => sized(service)));
    const own = median(times);
    return {
      own,
      work,
      ours: formatDuration(own),
      baseline: '',
      target: `under ${MOST_SECONDS} s`,
      holds: own < MOST_SECONDS,
    };
  };

  const formula = '50ms + tokens/40';
  const python = pythonWith('heapq');
  const file = temporaryFile('jobs.bin', [log.times, log.columns[0].values]);
  const baseline = python && timedBy(python, '-c', BISECTION, file.path, String(sized(formula).servers));
  const theirs = baseline && median([baseline(), baseline(), baseline()]);
  file.remove();
  const exact = await row('servers for a million arrivals, with the curve and the bursts', formula);
  yield theirs
    ? {
        ...exact,
        baseline: `Python's heapq, the count alone, ${formatDuration(theirs)}`,
        ratio: exact.own / theirs,
      }
    : exact;
  yield await row('the same with random service times, in three runs', 'exponential(1.3s)');
}
