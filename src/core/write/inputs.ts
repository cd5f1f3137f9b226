import { z } from 'zod';
import { amountInput, MOST_WHOLE, textInput, wholeInput } from '../base/inputs.ts';
import { GROWTH_INPUT } from '../planning/target.ts';
import { MOST_USERS, parseRamp, parseSpikes } from './load-shape.ts';

/**
 * The least factor on a model's mean rate. A millionfold change is more likely a slip of the unit than a
 * wish.
 */
export const LEAST_SCALE = 1e-6;
/** The greatest, likewise. */
export const MOST_SCALE = 1e6;

/** Enough for a few dozen spikes. */
const LONGEST_SHAPE = 500;

/** Text that is kept as it was typed, and is valid if `parse` makes something of it. */
const shapeText = (placeholder: string, expects: string, parse: (text: string) => unknown) => ({
  placeholder,
  expects,
  longest: LONGEST_SHAPE,
  schema: z
    .string()
    .max(LONGEST_SHAPE)
    .refine((text) => parse(text) !== null, `Must be ${expects}.`),
});

/** With both a count and a duration, an export stops at whichever ends first. */
export const WRITE_INPUTS = {
  count: wholeInput(
    'Number of records',
    [1, MOST_WHOLE],
    'The number of values or arrivals, such as 5000 or 1e6',
  ),
  duration: amountInput('Duration', 'time', [1e-9, 1e10], 'The length in time, in place of a count'),
  growth: GROWTH_INPUT,
  ramp: textInput(
    'Ramp',
    'For a model: the users at the start and at the end, as multiples, such as 1:3',
    shapeText('A:B', `two multiples of the users from 0 to ${MOST_USERS}, such as 1:3`, parseRamp),
  ),
  spike: textInput(
    'Spike',
    'For a model: 5x@2min+30s is 5 times the users, from 2 min, for 30 s; commas part several',
    shapeText('SPIKE', 'a multiple of the users, a start and a length, such as 5x@2min+30s', parseSpikes),
  ),
  worst: amountInput(
    'Worst stretch',
    'time',
    [1e-9, 1e10],
    'For a trace: only its busiest stretch of this length, such as 10min',
  ),
  speed: amountInput(
    'Speed',
    'number',
    [LEAST_SCALE, MOST_SCALE],
    'For a trace: replay it this many times as fast',
  ),
  scale: amountInput(
    'Mean rate',
    'number',
    [LEAST_SCALE, MOST_SCALE],
    'For a model: multiply every value, or divide every gap; twice the values have four times the variance',
  ),
  rate: amountInput(
    'Mean rate',
    'number',
    [Number.MIN_VALUE, Number.MAX_VALUE],
    "Scale to this mean rate, in the model's unit a second",
  ),
  slot: amountInput('Export slot', 'time', [1e-9, 1e10], 'The length of a slot, where it is not known', {
    caption: 'Slot',
  }),
  size: wholeInput(
    'Size (bytes)',
    [1, 1e9],
    "Each arrival's size in bytes, in place of the trace's distribution",
  ),
  inputTokens: wholeInput('Input tokens', [1, 1e7], "Each request's input tokens, likewise"),
  outputTokens: wholeInput('Output tokens', [1, 1e7], "Each request's output tokens, likewise"),
};
