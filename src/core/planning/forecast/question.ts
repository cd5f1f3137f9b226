/** What a plan is asked, checked against the trace and with the defaults filled in. */
import type { TrafficScale } from '../../base/amounts.ts';
import { DAY_SECONDS } from '../../base/calendar.ts';
import { countOf, formatDuration, formatNumber } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { Quantity } from '../../base/quantity.ts';
import { roundStep, significant } from '../../numeric/grid.ts';
import { clockAfter, type Clock } from '../../trace/clock.ts';
import { timeOf } from '../../trace/window-ends.ts';
import type { Target } from '../target.ts';
import type { Autoscaler } from './autoscaler.ts';
import type { Timeline } from './timeline.ts';

export interface PlanQuestion extends Target {
  horizon: number;
  confidence: number;
  growth: number;
  seed: number;
  targetLoad: number;
  start?: number | string;
  startUp?: number;
  /** Asks for arrivals to be queued in slots. */
  slot?: number;
}

/** In seconds, and for a series in whole slots. */
export interface Timing {
  horizon: number;
  /** Null where no schedule is asked for. */
  every: number | null;
  /** Where the schedule starts, after the trace's end. */
  start: number;
  /** The backtest's horizon and periods. */
  trial: { horizon: number; every: number };
  autoscaler: Autoscaler;
  extrapolated: boolean;
  notes: string[];
}

/** A horizon may be so many times the history. */
const FARTHEST = 2;
/** The histories of this many horizons give two trials after the first. */
const HORIZONS_TO_TEST = 3;
/** Two weeks of minutes. */
const MOST_PERIODS = 20_160;
/** About what a virtual machine takes, in seconds. */
const USUAL_START_UP = 120;
const HOUR = 3600;
const ROUND_PERIODS = [
  1,
  2,
  5,
  10,
  15,
  30,
  60,
  120,
  300,
  600,
  900,
  1800,
  ...[1, 2, 4, 6, 12].map((n) => n * HOUR),
];
/** Each period's need counts on an empty queue, which is fair only if it lasts many times as long as work may wait. */
const WAITS_IN_PERIOD = 10;

/** A length of time as the trace's owner would say it. */
export const timeInWords = (seconds: number, { slot }: Quantity) =>
  slot === null ? countOf(Math.round(seconds), 'slot') : formatDuration(seconds);

/** About a 24th of the horizon, but hours for anything from a day to two weeks; and long beside the queue. */
function sensiblePeriod(
  horizon: number,
  question: PlanQuestion,
  { quantity: { slot }, mean }: TrafficScale,
): number {
  const { wait, delay, buffer = 0 } = question;
  const mayWait = wait ?? delay ?? (buffer * (slot ?? 1)) / mean;
  const usual = slot !== null && horizon <= 14 * DAY_SECONDS ? Math.min(HOUR, horizon / 24) : horizon / 24;
  const wanted = Math.max(usual, WAITS_IN_PERIOD * mayWait);
  if (slot === null || wanted < 1) return roundStep(wanted);
  return ROUND_PERIODS.find((period) => period >= wanted) ?? Math.ceil(wanted / DAY_SECONDS) * DAY_SECONDS;
}

export function timingOf(
  question: PlanQuestion,
  timeline: Timeline,
  traffic: TrafficScale,
  clock?: Clock,
): Timing {
  const { duration, grain } = timeline;
  const { quantity } = traffic;
  const say = (seconds: number) => timeInWords(seconds, quantity);
  const inSlots = (seconds: number, round: (slots: number) => number) =>
    grain ? significant(Math.max(1, round(significant(seconds / grain, 9))) * grain, 12) : seconds;
  const notes: string[] = [];

  const horizon = inSlots(question.horizon, Math.ceil);
  if (Math.abs(horizon / question.horizon - 1) > 1e-8)
    notes.push(`The horizon was lengthened to ${say(horizon)}, which is a whole number of slots.`);
  const longestTested = duration / HORIZONS_TO_TEST;
  if (horizon > FARTHEST * duration * (1 + 1e-9))
    throw new InputError(
      `A history of ${say(duration)} cannot support a \`horizon\` of ${say(horizon)}. The longest that it can test is ` +
        `${say(inSlots(longestTested, Math.floor))}, and it can be extrapolated to ${say(FARTHEST * duration)}.`,
    );

  const { every = null } = question;
  if (every !== null) {
    if (Math.abs(inSlots(every, Math.round) / every - 1) > 1e-8)
      throw new InputError(
        `\`every\` must be a whole number of the trace's slots${quantity.slot ? ` of ${say(grain)}` : ''}, ` +
          `such as ${say(inSlots(every, Math.ceil))}.`,
      );
    if (every > horizon * (1 + 1e-9))
      throw new InputError(
        `\`every\` is ${say(every)}, which is longer than the \`horizon\` of ${say(horizon)}.`,
      );
    if (horizon / every > MOST_PERIODS)
      throw new InputError(
        `That is too much work: the schedule would have ${countOf(Math.ceil(horizon / every), 'period')}, and the limit is ` +
          `${formatNumber(MOST_PERIODS)}. Choose a longer \`every\` or a shorter \`horizon\`.`,
      );
  }

  const asked = timeOf(
    question.start ?? 0,
    '`start`',
    clockAfter(clock, duration),
    quantity.slot !== null,
    -1e-6,
  );
  const start = timeline.snap(asked);
  if (asked < -1e-6)
    throw new InputError(
      `\`start\` is ${say(-asked)} before the trace's end, and a plan is for the time after it.`,
    );
  if (start >= horizon)
    throw new InputError(
      `\`start\` is ${say(asked)} after the trace's end, but the \`horizon\` counts from that end and lasts ${say(horizon)}. Choose a longer one.`,
    );
  if (Math.abs(start - asked) > 1e-6 * timeline.slot)
    notes.push(`The schedule starts with the nearest slot, ${say(start)} after the trace's end.`);

  // A horizon that is too long is tested by a shorter one, of whole days or periods if it can be.
  const extrapolated = horizon > longestTested * (1 + 1e-9);
  const unit = [timeline.zone && DAY_SECONDS, every].find((each) => each && each <= longestTested);
  const shortened = unit ? Math.floor(longestTested / unit) * unit : longestTested;
  const trialHorizon = extrapolated ? inSlots(shortened, Math.floor) : horizon;
  const trialEvery = Math.min(
    trialHorizon,
    every ?? inSlots(sensiblePeriod(trialHorizon, question, traffic), Math.ceil),
  );
  const startUp = question.startUp ?? (quantity.slot === null ? 1 : Math.min(USUAL_START_UP, trialEvery));
  if (startUp > duration)
    throw new InputError(
      `\`startUp\` is ${say(startUp)}, which is longer than the trace's ${say(duration)}.`,
    );
  return {
    horizon,
    every,
    start: Math.max(0, start),
    trial: { horizon: trialHorizon, every: trialEvery },
    autoscaler: { targetLoad: question.targetLoad, startUp },
    extrapolated,
    notes,
  };
}
