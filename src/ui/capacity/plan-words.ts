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

const scheduleRecordOf = ({ backtest }: Plan) =>
  backtest.policies.find(({ policy }) => policy === 'schedule');

function scheduleRecord(plan: Plan): string {
  const record = scheduleRecordOf(plan);
  return record
    ? `On your trace it held in ${formatNumber(record.periods - record.misses)} of ${countOf(record.periods, 'period')}.`
    : '';
}

/** The plan's own warnings, and that a schedule's few missed periods can cost more than the target allows for the whole. */
export function planWarningsOf(plan: Plan, { target }: Asked): string[] {
  const missed = (plan.every && scheduleRecordOf(plan)?.missedShare) || 0;
  const [allowed, harm] =
    target.goal === 'wait' ? [1 - target.percentile / 100, 'waited too long'] : [target.loss, 'was lost'];
  const over = `With the schedule, ${lossInWords(missed)} of your trace’s traffic ${harm}, which is over the target, since a missed period can cost much. A higher \`confidence\` misses fewer.`;
  return missed > allowed ? [over, ...plan.warnings] : plan.warnings;
}

export function planInWords(plan: Plan, asked: Asked) {
  const open = plan.schedule.flatMap(({ closed, capacity }) => (closed ? [] : capacity));
  const [least, most] = [Math.min(...open), Math.max(...open)];
  const fixed = fixedOffer(plan, asked);
  const from = plan.time ? `, from ${formatMoment(plan.time)}` : '';
  const when = `for ${nextInWords(plan.horizon, plan.quantity)}${from}, ${goalInWords(asked)}`;
  const asFixed = {
    rostered: false,
    figure: needInWords(plan.capacity, asked),
    meaning: `as a fixed capacity ${when}`,
  };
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
    text: `Each period’s number suffices with ${formatPercent(plan.confidence, 3)} confidence. ${scheduleRecord(plan)}${higher}`,
  };
  // Nobody staffs a call centre with one number for the whole day.
  if (plan.unit !== 'servers' || serversWord(plan) !== 'agent' || least === most)
    return { ...asFixed, offers: [fixed, schedule] };
  return {
    figure: `${formatNumber(least)}–${needInWords(most, asked)}`,
    meaning: `by the schedule ${when}`,
    rostered: true,
    offers: [schedule, fixed],
  };
}
