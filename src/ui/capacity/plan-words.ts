/** A plan in words, for its card and for the report. It offers two things, and each is given with its own backtest. */
import type { Plan } from '../../api/types.ts';
import { formatMoment } from '../../core/base/format-moment.ts';
import { countOf, formatDuration, formatNumber, formatPercent } from '../../core/base/format.ts';
import { nextInWords } from '../../core/planning/forecast/words.ts';
import { lossInWords } from '../../core/queue/answer.ts';
import type { Asked } from '../../state/target.ts';
import { goalInWords, needInWords, serversWord } from './words.ts';

export interface Offer {
  name: string;
  text: string;
}

function fixedOffer({ capacity, median, replicas, confidence, backtest }: Plan, asked: Asked): Offer {
  const inReplicas = replicas === null ? '' : ` (${countOf(replicas, 'replica')})`;
  return {
    name: `Fixed: ${needInWords(capacity, asked)}${inReplicas} throughout.`,
    text: `That suffices with ${formatPercent(confidence, 3)} confidence, and the best guess is ${needInWords(median, asked)}. ${backtest.answer}`,
  };
}

/** A schedule is meant to miss a few periods, and what those lose may exceed the target for the whole. */
function scheduleRecord({ backtest }: Plan, { target }: Asked): string {
  const record = backtest.policies.find(({ policy }) => policy === 'schedule');
  if (!record) return '';
  const { misses, periods, missedShare } = record;
  const held = `On your trace it held in ${formatNumber(periods - misses)} of ${countOf(periods, 'period')}`;
  const [allowed, harm] =
    target.goal === 'wait' ? [1 - target.percentile / 100, 'waited too long'] : [target.loss, 'was lost'];
  return missedShare > allowed
    ? `${held}, but in all ${lossInWords(missedShare)} ${harm}, which is over the target. A higher confidence misses fewer.`
    : `${held}.`;
}

export function planInWords(plan: Plan, asked: Asked) {
  const open = plan.schedule.flatMap(({ closed, capacity }) => (closed ? [] : capacity));
  const [least, most] = [Math.min(...open), Math.max(...open)];
  const fixed = fixedOffer(plan, asked);
  const from = plan.time ? `, from ${formatMoment(plan.time)}` : '';
  const when = `for ${nextInWords(plan.horizon, plan.quantity)}${from}, ${goalInWords(asked)}`;
  const asFixed = { figure: needInWords(plan.capacity, asked), meaning: `as a fixed capacity ${when}` };
  if (!plan.every || open.length === 0) return { ...asFixed, offers: [fixed] };

  const period = plan.quantity.slot === null ? countOf(plan.every, 'slot') : formatDuration(plan.every);
  const range =
    least === most ? needInWords(most, asked) : `${needInWords(least, asked)} to ${needInWords(most, asked)}`;
  const higher =
    most > plan.capacity
      ? ' It goes above the fixed number, which meets the target only over all periods together.'
      : '';
  const schedule = {
    name: `Schedule: ${range}, set every ${period}.`,
    text: `Each period’s number suffices with ${formatPercent(plan.confidence, 3)} confidence. ${scheduleRecord(plan, asked)}${higher}`,
  };
  // Nobody staffs a call centre with one number for the whole day.
  if (plan.unit !== 'servers' || serversWord(plan) !== 'agent' || least === most)
    return { ...asFixed, offers: [fixed, schedule] };
  return {
    figure: `${formatNumber(least)}–${needInWords(most, asked)}`,
    meaning: `by the schedule ${when}`,
    offers: [schedule, fixed],
  };
}
