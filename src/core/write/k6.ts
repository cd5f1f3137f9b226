import { formatDuration } from '../base/format.ts';
import type { Progress } from '../base/progress.ts';
import { slotIndex } from '../trace/binning.ts';
import { arrivalsOf } from './arrivals.ts';
import { firstSize } from './sizes.ts';
import { originOf, type Source } from './source.ts';
import { commentText, inPieces, verdictComments, type WriteOptions, type Writer } from './writer.ts';

/** Shorter stages would lengthen the script, and hold too few requests to set a rate by. */
const SHORTEST_STAGE_MS = 100;

/** Targets are whole numbers for each time unit, so the unit is the stage itself and a target is a count. */
const scriptEnd = (ms: number) => `
];

// k6 ramps from one target to the next, so each count is a jump and then a hold.
const stages = counts.flatMap((target) => [
  { duration: '0s', target },
  { duration: '${ms}ms', target },
]);
const peakPerSecond = Math.ceil((counts.reduce((most, count) => Math.max(most, count), 1) * 1000) / ${ms});

export const options = {
  scenarios: {
    burstlab: {
      executor: 'ramping-arrival-rate',
      startRate: counts[0],
      timeUnit: '${ms}ms',
      // Enough for answers within a second. Set VUS if k6 reports dropped iterations.
      preAllocatedVUs: Number(__ENV.VUS || peakPerSecond),
      stages,
    },
  },
};

export function setup() {
  if (!__ENV.URL) throw new Error('Name the target with -e URL=...');
}

export default function () {
  http.get(__ENV.URL);
}
`;

function* pieces(source: Source, options: WriteOptions, progress?: Progress): Generator<string> {
  const { seed, slot, duration = 0, count = Infinity } = options;
  const arrivals = arrivalsOf(source, { unit: null, size: firstSize(source, options) }, options, progress);
  const ms = Math.max(SHORTEST_STAGE_MS, Math.round(1000 * (source.quantity.slot ?? slot ?? 1)));
  options.note?.(
    `k6 spaces requests evenly inside each stage of ${formatDuration(ms / 1000)}, so shorter bursts are smoothed.`,
  );

  yield `// ${originOf(source, seed, commentText)}\n`;
  for (const line of verdictComments('//', source)) yield `${line}\n`;
  yield `import http from 'k6/http';\n\n// Requests in each ${ms} ms.\nconst counts = [`;
  let [stage, inStage, records] = [0, 0, 0];
  const close = () => {
    const text = `${stage++ % 20 ? ' ' : '\n  '}${inStage},`;
    inStage = 0;
    return text;
  };
  for (const { time } of arrivals) {
    while (slotIndex(time, ms / 1000) > stage) yield close();
    inStage++;
    records++;
  }
  do yield close();
  while (records < count && stage * ms < 1000 * duration);
  yield scriptEnd(ms);
}

export const k6: Writer = {
  id: 'k6',
  label: 'k6 script',
  extension: 'js',
  content: 'timed',
  constants: ['size'],
  replay: (file) => `k6 run -e URL=TARGET ${file}`,
  write: (source, options, progress) => inPieces(pieces(source, options, progress)),
};
