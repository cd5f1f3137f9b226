import { writeModelFile } from '../src/core/document/model-file.ts';
import { exponential, randomStream } from '../src/core/numeric/random.ts';
import { fit, readTrace } from '../src/index.ts';
import { median, peakMemory, seconds, temporaryFile } from './timing.ts';

const ARRIVALS = 1_000_000;
const RUNS = 3;

/** The least that could write such a file: Poisson times and independent sizes, in a plain loop. */
function* plainRequests(count) {
  const random = randomStream(1, 'requests');
  let piece = 'time (s),input tokens,output tokens\n';
  for (let row = 0, time = 0; row < count; row++) {
    time += exponential(random) / 20;
    piece += `${time.toFixed(9)},${Math.ceil(1000 * exponential(random))},${Math.ceil(100 * exponential(random))}\n`;
    if (piece.length < 1 << 17) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

async function medianSeconds(work) {
  const times = [];
  for (let run = 0; run < RUNS; run++) times.push(await seconds(work));
  return median(times);
}

/** The whole command, with its start, writing a CSV file of requests from a model that was fitted to such a log. */
export async function* exporting() {
  const trace = await readTrace([...plainRequests(20_000)].join(''));
  const model = temporaryFile('model.json', [writeModelFile(fit(trace, { family: 'tes' }))]);
  const generate = (count, ...more) =>
    peakMemory(
      'generate',
      model.path,
      '--format',
      'csv',
      '--count',
      String(count),
      '-o',
      `${model.path}.csv`,
      ...more,
    );
  try {
    const start = await medianSeconds(() => peakMemory('--version'));
    const plain =
      start + (await medianSeconds(() => temporaryFile('plain.csv', plainRequests(ARRIVALS)).remove()));
    for (const growth of ['1', '2.5']) {
      const ours = await medianSeconds(() => generate(ARRIVALS, '--growth', growth));
      yield {
        work: `exporting a million requests at a growth of ${growth}`,
        ours: `${ours.toFixed(2)} s`,
        baseline: `the command's start and a plain loop, ${plain.toFixed(2)} s`,
        ratio: ours / plain,
        target: 'under 3 s',
        holds: ours < 3,
      };
    }
    const [long, short] = [10, 1].map((millions) => generate(millions * ARRIVALS, '--growth', '2.5'));
    yield {
      work: 'exporting ten million requests',
      ours: `${long.toFixed(0)} MB`,
      baseline: `a million, ${short.toFixed(0)} MB`,
      ratio: long / short,
      target: 'at most 1.3',
      holds: long / short <= 1.3,
    };
  } finally {
    model.remove();
  }
}
