import { amountInput, MOST_WHOLE, wholeInput } from '../base/inputs.ts';

/**
 * The least factor on a model's mean rate. A millionfold change is more likely a slip of the unit than a
 * wish.
 */
export const LEAST_SCALE = 1e-6;
/** The greatest, likewise. */
export const MOST_SCALE = 1e6;

/** With both a count and a duration, an export stops at whichever ends first. */
export const WRITE_INPUTS = {
  count: wholeInput(
    'Number of records',
    [1, MOST_WHOLE],
    'The number of values or arrivals, such as 5000 or 1e6',
  ),
  duration: amountInput('Duration', 'time', [1e-9, 1e10], 'The length in time, in place of a count'),
  scale: amountInput(
    'Mean rate',
    'number',
    [LEAST_SCALE, MOST_SCALE],
    'Multiply the mean rate by this factor',
  ),
  rate: amountInput(
    'Mean rate',
    'number',
    [Number.MIN_VALUE, Number.MAX_VALUE],
    "Scale to this mean rate, in the model's unit a second",
  ),
  slot: amountInput(
    'Export slot',
    'time',
    [1e-9, 1e10],
    'The length of a slot, if the model does not know it',
    { caption: 'Slot' },
  ),
  size: wholeInput(
    'Size (bytes)',
    [1, 1e9],
    "Each arrival's size in bytes, in place of the trace's distribution",
  ),
  inputTokens: wholeInput('Input tokens', [1, 1e7], "Each request's input tokens, likewise"),
  outputTokens: wholeInput('Output tokens', [1, 1e7], "Each request's output tokens, likewise"),
};
