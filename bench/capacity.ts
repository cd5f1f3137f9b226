import { readdirSync, readFileSync } from 'node:fs';
import { wanderingValues } from '../e2e/traces.ts';
import { inline } from '../src/api/parts.ts';
import { rank } from '../src/api/rank.ts';
import { capacitiesOf } from '../src/core/measure/required-capacity.ts';
import { withMoments } from '../src/core/measure/summary.ts';
import { fitFamily, simulate } from '../src/core/models/model.ts';
import { familyOf } from '../src/core/models/registry.ts';
import { predictSecondHalf } from '../src/core/ranking/holdout.ts';
import { scoringContextOf } from '../src/core/ranking/scoring-context.ts';
import { hasPublicTraces, NO_PUBLIC_TRACES, publicTrace } from '../test/public-traces.ts';
import { openWorkbench } from './page.ts';
import { median } from './timing.ts';

const quantity = { of: 'values', unit: '', slot: null };
const OPTIONS = { seed: 1, lags: 50 };
const average = (values) => values.reduce((a, b) => a + b) / values.length;
const percent = (share, digits = 1) => `${(100 * share).toFixed(digits)}%`;
const pointsOf = ({ mean }) =>
  [0, 1, 4, 16, 64].flatMap((slots) => [1e-2, 1e-3].map((loss) => ({ buffer: slots * mean, loss })));

function capacityError(target, family, params) {
  const needs = capacitiesOf(target.values, pointsOf(target));
  const paths = Array.from({ length: 31 }, (_, i) =>
    capacitiesOf(simulate({ family, quantity, params }, target.count, i + 1), pointsOf(target), 1e-6),
  );
  return average(needs.map((need, point) => Math.abs(median(paths.map((path) => path[point])) / need - 1)));
}

const TEXTBOOK = {
  'Independent draws': (target) => [
    'tes',
    familyOf('tes').presets[0].apply(familyOf('tes').starter(quantity, target)),
  ],
  TES: (target) => ['tes', fitFamily('tes', target)[0].params],
  'Hidden Markov, 8 states': (target) => ['hmm', fitFamily('hmm', target, { states: 8 })[0].params],
};

/** The tables of docs/best-model.md. */
export function printCapacityTables() {
  if (!hasPublicTraces) return console.log(NO_PUBLIC_TRACES);
  const headings = ['Trace', ...Object.keys(TEXTBOOK), 'Best model', 'Which'];
  console.log(`| ${headings.join(' | ')} |\n${'| --- '.repeat(headings.length)}|`);
  const [rows, checks] = [[], []];
  for (const name of readdirSync(publicTrace('series'))) {
    const target = withMoments({
      values: Float64Array.from(
        readFileSync(publicTrace(`series/${name}`), 'utf8')
          .trim()
          .split(/\s+/),
        Number,
      ),
      quantity,
    });
    const [best] = rank({ trace: target }, OPTIONS, { runner: inline }).ranking.entries;
    const errors = [...Object.values(TEXTBOOK).map((fit) => fit(target)), [best.family, best.fit.params]].map(
      (model) => capacityError(target, ...model),
    );
    rows.push(errors);
    checks.push(...predictSecondHalf(best.family, scoringContextOf(target, OPTIONS), pointsOf(target)));
    console.log(
      `| ${[name.replace('.txt', ''), ...errors.map((error) => percent(error)), familyOf(best.family).label].join(' | ')} |`,
    );
  }
  console.log(
    `| Mean | ${rows[0].map((_, i) => percent(average(rows.map((row) => row[i])))).join(' | ')} | |\n`,
  );
  const held = checks.filter(({ paths, secondHalf }) => secondHalf >= paths.low && secondHalf <= paths.high);
  const width = median(checks.map(({ paths }) => paths.high / paths.value));
  console.log(
    `The spread of the paths holds the second half's need in ${held.length} of ${checks.length} cases; its top is typically ${width.toFixed(2)} times its middle.`,
  );
  console.log(
    `The median error for the second half is ${percent(median(checks.map(({ paths, secondHalf }) => Math.abs(paths.value / secondHalf - 1))), 0)}.`,
  );
}

/** In the page, from the click. */
export async function* searchTime() {
  const { bench, close } = await openWorkbench();
  try {
    await bench.open(
      'values.txt',
      wanderingValues(30_000)
        .map((value) => Math.round(value / 8))
        .join('\n'),
    );
    const start = performance.now();
    await bench.button('Find best model').click();
    await bench.page.locator('.ranking tbody tr').first().waitFor();
    const first = (performance.now() - start) / 1000;
    await bench.page.locator('button:enabled', { hasText: 'Save a report' }).waitFor({ timeout: 120_000 });
    const last = (performance.now() - start) / 1000;
    for (const [which, time, limit] of [
      ['first', first, 2],
      ['last', last, 20],
    ])
      yield {
        work: `the ${which} ranking for 30,000 slots`,
        ours: `${time.toFixed(1)} s`,
        baseline: `${limit} s`,
        ratio: time / limit,
        target: 'at most 1',
        holds: time <= limit,
      };
  } finally {
    await close();
  }
}
