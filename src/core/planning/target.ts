/** The question that a workspace asks: what must hold, for which traffic, for when, and how sure. */
import { z } from 'zod';
import { amountInput, textInput, wholeInput, type ValuesOf } from '../base/inputs.ts';
import { pick } from '../base/records.ts';
import { QUEUE_INPUTS } from '../queue/settings.ts';

const LONGEST_FORMULA = 500;

/** What must hold: a loss at a buffer or a delay budget; or a percentile of waiting, with a service time. */
export const GOAL_INPUTS = {
  ...pick(QUEUE_INPUTS, ['buffer', 'delay', 'loss']),
  service: textInput(
    'Service time',
    'What one request takes: a time such as 200ms, a distribution such as exponential(3min), a column, ' +
      'or a sum such as "0.05 + 0.03*GeneratedTokens", in seconds',
    {
      placeholder: 'S',
      expects: `a time, a distribution, a column or a sum, of at most ${LONGEST_FORMULA} characters`,
      longest: LONGEST_FORMULA,
      schema: z.union([z.string().min(1).max(LONGEST_FORMULA), z.number().positive()]),
    },
  ),
  wait: amountInput('Longest wait', 'time', [0, 1e15], 'The longest acceptable wait for a free server'),
  percentile: amountInput(
    'Percentile',
    'number',
    [1, 100],
    'The percentage of requests that must wait no longer, such as 99',
    { placeholder: 'P' },
  ),
  perReplica: wholeInput(
    'Workers in a replica',
    [1, 100_000],
    'The requests that one replica serves at once, to have the answer in replicas',
  ),
};

export const GROWTH_INPUT = amountInput(
  'Users',
  'number',
  [0.001, 1000],
  "A multiple of the trace's users, such as 3, or 0.5 for half of them",
  { placeholder: 'F' },
);

export const HAVE_INPUT = amountInput(
  'What there is',
  'perSlot',
  [1e-100, 1e100],
  "Today's capacity, such as 100/s, or with a service time its servers, to learn how much growth that allows",
  { placeholder: 'C' },
);

export const HORIZON_INPUTS = {
  horizon: amountInput('Horizon', 'time', [1e-9, 1e15], "How far to plan past the trace's end, such as 7d"),
  confidence: amountInput('Confidence', 'share', [0.5, 0.99], 'How sure it must be that the plan holds', {
    default: 0.9,
  }),
  every: amountInput('Change every', 'time', [1e-9, 1e15], 'The periods of a schedule, such as 1h'),
};

export const TARGET_INPUTS = { ...GOAL_INPUTS, growth: GROWTH_INPUT, ...HORIZON_INPUTS };

export type Target = ValuesOf<typeof TARGET_INPUTS>;

/** The reactive autoscaler that a plan's backtest compares with. */
export const AUTOSCALER_INPUTS = {
  targetLoad: amountInput(
    'Target load',
    'share',
    [0.01, 1],
    "The share of its capacity that the backtest's autoscaler aims to keep busy",
    { default: 0.7 },
  ),
  startUp: amountInput(
    'Start-up',
    'time',
    [0, 1e15],
    "The time until that autoscaler's new capacity serves (default: 2min, or a period if that is shorter)",
  ),
};
