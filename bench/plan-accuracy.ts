/** Plans from public series, judged on the days that followed, beside rules of thumb. */
import { readFileSync } from 'node:fs';
import { moments } from '../src/core/measure/moments.ts';
import { capacitiesOf } from '../src/core/measure/required-capacity.ts';
import { sum } from '../src/core/numeric/matrix.ts';
import { plan } from '../src/index.ts';
import { DAY, HOUR, hourlyTrace } from '../test/planning.ts';
import { hasPublicTraces, NO_PUBLIC_TRACES, publicTrace } from '../test/public-traces.ts';

const CONFIDENCE = 0.9;
const HISTORY_DAYS = { fewest: 8, most: 28 };
const HORIZON_DAYS = [1, 3];
const MOST_ORIGINS = 16;
/** The 90% point of Student's t with three degrees of freedom. */
const STUDENT_T = 1.638;
const HOURLY_GOAL = { buffer: 0, loss: 1e-3 };

const range = (length) => Array.from({ length }, (_, i) => i);
const average = (values) => sum(values) / values.length;
const needOf = (values, goal) => capacitiesOf(values, [goal])[0];
const costOf = (needed, given) =>
  given < needed ? CONFIDENCE * (needed - given) : (1 - CONFIDENCE) * (given - needed);

/** On a logarithmic scale: what was needed, and what the plan and the rules said. */
function fixedCases(trace, future) {
  const { values: history, quantity } = trace;
  const { mean } = moments(history);
  const log = (need) => Math.log(Math.max(need, mean / 20));
  const quarter = Math.floor(history.length / 4);
  return [{ buffer: mean / 2, loss: 1e-2 }, HOURLY_GOAL].flatMap((goal) => {
    const replay = log(needOf(history, goal));
    const quarters = range(4).map((i) => log(needOf(history.subarray(i * quarter, (i + 1) * quarter), goal)));
    const rule = replay + STUDENT_T * Math.sqrt(1.25 * moments(Float64Array.from(quarters)).variance);
    return HORIZON_DAYS.map((days) => {
      const { capacity, median } = plan(trace, { ...goal, horizon: days * DAY });
      const needed = log(needOf(future.subarray(0, (days * DAY) / quantity.slot), goal));
      return { needed, planned: log(capacity), rule, median: log(median), replay };
    });
  });
}

function hourlyCases(trace, future) {
  const perHour = HOUR / trace.quantity.slot;
  const needFrom = (values, hour) =>
    needOf(values.subarray(hour * perHour).subarray(0, perHour), HOURLY_GOAL);
  return plan(trace, { ...HOURLY_GOAL, horizon: DAY, every: HOUR }).schedule.map(({ capacity }, hour) => ({
    needed: needFrom(future, hour),
    planned: capacity,
    rule: Math.max(...range(7).map((ago) => needFrom(trace.values, hour - 24 * (ago + 1)))),
  }));
}

function judge(values, { start, slot }) {
  const perDay = DAY / slot;
  const lastDay = Math.floor(values.length / perDay) - Math.max(...HORIZON_DAYS);
  const origins = Math.min(MOST_ORIGINS, lastDay - HISTORY_DAYS.fewest + 1);
  const [fixed, hourly] = [[], []];
  for (const i of range(origins)) {
    const day = HISTORY_DAYS.fewest + Math.round((i * (lastDay - HISTORY_DAYS.fewest)) / (origins - 1));
    const first = Math.max(0, day - HISTORY_DAYS.most);
    const trace = {
      ...hourlyTrace(values.subarray(first * perDay, day * perDay), Date.parse(start) / 1000 + first * DAY),
      quantity: { of: 'values', unit: '', slot },
    };
    fixed.push(...fixedCases(trace, values.subarray(day * perDay)));
    hourly.push(...hourlyCases(trace, values.subarray(day * perDay)));
  }
  const miss = (key) => sum(fixed.map((each) => Math.abs(each[key] - each.needed)));
  const figures = (cases) => {
    const cost = (key) => sum(cases.map((each) => costOf(each.needed, each[key])));
    const held = (key) => average(cases.map((each) => Number(each[key] >= each.needed)));
    return [cost('planned') / cost('rule'), held('planned'), held('rule')];
  };
  return [miss('median') / miss('replay'), ...figures(fixed), ...figures(hourly)];
}

/** The table of docs/plans.md. Ratios are averaged geometrically. */
export function printPlanTables() {
  if (!hasPublicTraces) return console.log(NO_PUBLIC_TRACES);
  const textOf = (name) => readFileSync(publicTrace(`planning/${name}`), 'utf8');
  const isRatio = [true, true, false, false, true, false, false];
  const printRow = (name, row) =>
    console.log(
      `| ${name} | ${row.map((x, i) => (isRatio[i] ? x.toFixed(2) : `${Math.round(100 * x)}%`)).join(' | ')} |`,
    );
  console.log(
    `| Series | Miss | Fixed: cost | Held | Rule held | Hourly: cost | Held | Rule held |\n${'| --- '.repeat(8)}|`,
  );
  const rows = Object.entries(JSON.parse(textOf('index.json'))).map(([name, clock]) => {
    const row = judge(Float64Array.from(textOf(`${name}.txt`).trim().split('\n'), Number), clock);
    printRow(name, row);
    return row;
  });
  const columns = isRatio.map((_, i) => rows.map((row) => row[i]));
  printRow(
    'All',
    columns.map((column, i) => (isRatio[i] ? Math.exp(average(column.map(Math.log))) : average(column))),
  );
}
