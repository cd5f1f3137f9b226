/** A plan and its backtest in words. */
import { formatAmount, type TrafficScale } from '../../base/amounts.ts';
import { DAY_SECONDS, WEEK_SECONDS } from '../../base/calendar.ts';
import { countOf, formatDuration, formatNumber, formatPercent } from '../../base/format.ts';
import { serverName, type Quantity } from '../../base/quantity.ts';
import { sum } from '../../numeric/matrix.ts';
import { binomialMass } from '../../numeric/special.ts';
import { bufferInWords, lossInWords } from '../../queue/answer.ts';
import type { BacktestFigures } from './backtest.ts';
import type { PathPlan } from './plan-path.ts';
import { timeInWords, type PlanQuestion } from './question.ts';

/** What gives a plan's capacities their unit. */
export interface PlanScale extends TrafficScale {
  unit: 'perSlot' | 'servers';
}

/** @example "12 agents", "4.5 Mbit/s" */
export function capacityInWords(capacity: number, scale: PlanScale): string {
  if (scale.unit === 'perSlot') return formatAmount('perSlot', capacity, { traffic: scale });
  return `${formatNumber(capacity)} ${serverName(scale.quantity)}${capacity === 1 ? '' : 's'}`;
}

const NAMED_LENGTHS = new Map([
  [60, 'minute'],
  [3600, 'hour'],
  [DAY_SECONDS, 'day'],
  [WEEK_SECONDS, 'week'],
]);

const nameOfLength = (seconds: number, { slot }: Quantity) =>
  slot === null ? (seconds === 1 ? 'slot' : undefined) : NAMED_LENGTHS.get(seconds);

/** @example "12 days", "5 periods of 15 min" */
function stretchesInWords(count: number, seconds: number, quantity: Quantity): string {
  const name = nameOfLength(seconds, quantity);
  return name ? countOf(count, name) : `${countOf(count, 'period')} of ${timeInWords(seconds, quantity)}`;
}

function goalInWords(
  { wait, percentile, buffer = 0, delay, loss = 0 }: PlanQuestion,
  scale: PlanScale,
): string {
  const time = (seconds: number) => formatAmount('time', seconds, { traffic: scale });
  if (wait !== undefined && percentile !== undefined) {
    const what = serverName(scale.quantity) === 'agent' ? 'calls' : (scale.quantity.noun ?? 'requests');
    const limit = wait === 0 ? 'at all' : `longer than ${time(wait)}`;
    return `keep ${formatNumber(percentile, 8)}% of ${what} from waiting ${limit}`;
  }
  const budget = delay === undefined ? bufferInWords(buffer, scale) : `at most ${time(delay)} of delay`;
  return `lose ${loss > 0 ? `at most ${lossInWords(loss)} of the traffic` : 'nothing'} with ${budget}`;
}

function scheduleSentence({ schedule, timing: { every } }: PathPlan, scale: PlanScale): string {
  const open = schedule.filter(({ closed }) => !closed).map(({ high }) => high);
  if (every === null || open.length === 0) return '';
  const [least, most] = [Math.min(...open), Math.max(...open)].map((each) => capacityInWords(each, scale));
  const range = least === most ? `stays at ${most}` : `runs from ${least} to ${most}`;
  const closed = schedule.length - open.length;
  const shut = closed > 0 ? `, and is 0 in the ${formatNumber(closed)} that will be closed` : '';
  return `The schedule of ${stretchesInWords(schedule.length, every, scale.quantity)} ${range}${shut}.`;
}

/** @example "the next week", "the next 3 d" */
export const nextInWords = (horizon: number, quantity: Quantity) =>
  `the next ${nameOfLength(horizon, quantity) ?? timeInWords(horizon, quantity)}`;

export function planAnswer(plan: PathPlan, question: PlanQuestion, scale: PlanScale): string {
  const { whole, timing } = plan;
  const { growth, confidence, perReplica } = question;
  const next = nextInWords(timing.horizon, scale.quantity);
  if (whole.closed) return `Going by the trace, ${next} will be closed throughout, and needs nothing.`;
  const users = growth === 1 ? '' : ` with ${formatNumber(growth, 6)} times the users`;
  const replicas = perReplica
    ? `, or ${countOf(Math.ceil(whole.high / perReplica), 'replica')} of ${perReplica}`
    : '';
  return [
    `To ${goalInWords(question, scale)} over ${next}${users}, plan for ${capacityInWords(whole.high, scale)}${replicas}.`,
    `That suffices with ${formatPercent(confidence, 3)} confidence, and the best guess is ${capacityInWords(whole.median, scale)}.`,
    scheduleSentence(plan, scale),
    timing.extrapolated && 'This is an extrapolation.',
  ]
    .filter(Boolean)
    .join(' ');
}

export function backtestAnswer(
  { trials, held, spare, horizon }: BacktestFigures,
  quantity: Quantity,
): string {
  if (trials.length === 0) return 'The history has no stretch on which this plan could be tested.';
  const toSpare = spare === null ? '' : `, with ${formatPercent(Number(spare.toFixed(3)))} to spare`;
  const tested = stretchesInWords(trials.length, horizon, quantity);
  return `Planned this way, ${held} of the last ${tested} would have held${toSpare}.`;
}

type Compared = Pick<BacktestFigures, 'policies' | 'every' | 'targetLoad' | 'startUp'>;

/** The policies side by side, as rows of cells under a row of headings. */
export function policyRows({ policies, every, targetLoad, startUp }: Compared, scale: PlanScale): string[][] {
  const time = (seconds: number) => timeInWords(seconds, scale.quantity);
  const names = {
    fixed: 'Fixed capacity',
    schedule: `Schedule, every ${time(every)}`,
    autoscaler: `Autoscaler, ${formatPercent(targetLoad)} load, ${time(startUp)} to start`,
  };
  return [
    ['Policy', 'Mean capacity', 'Periods missed', scale.unit === 'servers' ? 'Waited too long' : 'Lost'],
    ...policies.map(({ policy, meanCapacity, misses, periods, missedShare }) => [
      names[policy],
      capacityInWords(meanCapacity, scale),
      `${formatNumber(misses)} of ${formatNumber(periods)}`,
      missedShare > 0 ? lossInWords(missedShare) : '0%',
    ]),
  ];
}

/** A backtest is clearly worse than promised if a sound plan would do as badly with less than this chance. */
const BY_CHANCE = 0.05;
/** Fewer trials than this show little either way. */
const FEW_TRIALS = 4;

function backtestWarnings(
  { trials, held, scheduleMisses }: BacktestFigures,
  confidence: number,
  scheduled: boolean,
) {
  const promised = `the ${formatPercent(confidence, 3)} that was asked for`;
  const advice =
    'The traffic changes in ways that its past does not show, so allow more, or plan again more often.';
  const chance = sum(Array.from({ length: held + 1 }, (_, k) => binomialMass(k, trials.length, confidence)));
  // The periods of one trial miss together, so the standard error comes from whole trials.
  const count = scheduleMisses.length;
  const missed = sum(scheduleMisses) / count;
  const error = Math.sqrt(sum(scheduleMisses.map((share) => (share - missed) ** 2)) / (count - 1) / count);
  return [
    count > 0 &&
      chance < BY_CHANCE &&
      `The plan held in only ${held} of ${countOf(count, 'trial')}, clearly less often than ${promised}. ${advice}`,
    scheduled &&
      missed - 2 * error > 1 - confidence &&
      `In the backtest the schedule held in ${formatPercent(1 - missed)} of its periods, clearly less often than ${promised}. Choose a higher \`confidence\`.`,
    count < FEW_TRIALS &&
      `The history allows ${count === 0 ? 'no trial' : `only ${countOf(count, 'trial')}`}, so the confidence is more assumed than shown.`,
  ];
}

/** Where a capacity would not even carry the mean load that is expected, less what may be missed. */
function overloadWarning({ whole, schedule, allowed }: PathPlan, scale: PlanScale) {
  const isShort = ({ high, load }: PathPlan['whole']) => high < load * (1 - allowed) * (1 - 1e-3);
  const why = 'The queue then only holds the excess until the time is up, and whatever follows inherits it.';
  if (isShort(whole))
    return `The plan is below the mean load that is expected, ${capacityInWords(whole.load, scale)}. ${why}`;
  const short = schedule.filter(isShort).length;
  return (
    short > 0 &&
    `In ${countOf(short, 'period')} the schedule is below the mean load that is expected. ${why} Choose a longer \`every\`.`
  );
}

/** A plan is wide when it lies this many times above both its best guess and all that was lately needed. */
const WIDE = 1.5;

function widthWarning({ whole, schedule, past }: PathPlan, scale: PlanScale) {
  const outlooks = [whole, ...schedule];
  const [high, guess] = (['high', 'median'] as const).map((key) =>
    Math.max(...outlooks.map((each) => each[key])),
  );
  const seen = Math.max(...past.map(({ needed }) => needed ?? 0));
  return (
    seen > 0 &&
    high > WIDE * Math.max(seen, guess) &&
    `The plan reaches ${capacityInWords(high, scale)}, though no recent period needed more than ${capacityInWords(seen, scale)}. ` +
      'The history is too short, or too changeable, to rule that out. More history, a shorter `horizon` or a lower `confidence` would bring it down.'
  );
}

export function planWarnings(
  plan: PathPlan,
  backtest: BacktestFigures,
  question: PlanQuestion,
  scale: PlanScale,
) {
  const { whole, timing } = plan;
  const { buffer, delay } = question;
  const { slot } = scale.quantity;
  const time = (seconds: number) => timeInWords(seconds, scale.quantity);
  const history = whole.from;
  const slotIsTooLong =
    delay === undefined ? buffer !== undefined && buffer < whole.high : delay < (slot ?? 1);
  const reachesNewDays = plan.hasCalendar && timing.horizon >= DAY_SECONDS / 4 && history < WEEK_SECONDS;
  return [
    timing.extrapolated &&
      `A history of ${time(history)} is too short to test a horizon of ${time(timing.horizon)}, so the plan is an extrapolation, and its backtest is for ${time(backtest.horizon)}.`,
    reachesNewDays &&
      (history > DAY_SECONDS
        ? 'The trace is shorter than a week, so the plan cannot know how weekdays and weekends differ.'
        : 'The trace is no longer than a day, so the plan cannot know its daily cycle.'),
    ...backtestWarnings(backtest, question.confidence, timing.every !== null),
    widthWarning(plan, scale),
    overloadWarning(plan, scale),
    whole.high === 0 &&
      !whole.closed &&
      'Recent stretches as long as the horizon needed no capacity, so the plan is 0. Try a longer `horizon`.',
    plan.inSlots &&
      slotIsTooLong &&
      `Bursts inside ${slot ? `a slot of ${formatDuration(slot)}` : 'a slot'} are unseen, and a slot is longer than ${delay === undefined ? 'the buffer takes to drain' : 'the delay budget'}, so the capacity is a lower bound.`,
  ].filter((warning) => typeof warning === 'string');
}

export function planNotes(
  { inSlots, hasCalendar, timing }: PathPlan,
  { growth }: PlanQuestion,
  { slot }: Quantity,
) {
  return [
    !hasCalendar &&
      'The trace does not tell the time of day, so the plan follows only the cycles that were found in it.',
    growth !== 1 && 'The backtest is on one path of the grown traffic, which was made from the whole trace.',
    inSlots &&
      slot !== null &&
      slot > timing.autoscaler.startUp &&
      `The autoscaler sees the load only once in each slot of ${formatDuration(slot)}, so a real one would react sooner.`,
  ].filter((note) => typeof note === 'string');
}
