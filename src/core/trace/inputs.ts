import { z } from 'zod';
import {
  amountInput,
  choiceInput,
  MOST_WHOLE,
  nameInput,
  textInput,
  wholeInput,
  type Input,
} from '../base/inputs.ts';
import { LONGEST_SLOT, LONGEST_UNIT, SHORTEST_SLOT } from '../base/quantity.ts';
import { between } from '../base/ranges.ts';
import { parseNumber } from '../base/typed-amounts.ts';
import type { SampleOptions } from './sample.ts';
import { isWindowEnd } from './window-ends.ts';

const WINDOW_END = 'a number from 0, a duration such as 5min, or a time such as 18:30 or 2024-03-14 09:30';

const windowEnd = (label: string, help: string) =>
  textInput(label, help, {
    placeholder: 'WHEN',
    expects: WINDOW_END,
    schema: z.union([between(0, 1e15), z.string().max(80).refine(isWindowEnd, `Must be ${WINDOW_END}.`)], {
      error: `Must be ${WINDOW_END}.`,
    }),
    parse: (text) => (Number.isNaN(parseNumber(text)) ? text.trim() : Number(text)),
  });

/** The inputs behind `SampleOptions`: what to take from a trace. */
export const SAMPLE_INPUTS = {
  slot: amountInput(
    'Slot',
    'time',
    [SHORTEST_SLOT, LONGEST_SLOT],
    'The length of a slot; a partial last one is dropped',
  ),
  of: {
    ...choiceInput(
      'Quantity',
      ['count', 'work', 'gaps', 'sizes'],
      "Take arrivals or summed sizes per slot, or each arrival's gap or size",
    ),
    labels: {
      count: 'Count per slot',
      work: 'Work (sizes) per slot',
      gaps: 'Gaps between arrivals',
      sizes: 'Size of each arrival',
    },
  },
  from: windowEnd(
    'Window start',
    'Start of the window: seconds (values, with no slot), 5min, 18:30 or a date',
  ),
  to: windowEnd('Window end', 'End of that window'),
  sum: wholeInput(
    'Values summed',
    [1, MOST_WHOLE],
    'Sum every N values into one, such as a cycle of frames',
    { caption: 'Sums of' },
  ),
  unit: nameInput('Unit', LONGEST_UNIT, 'The unit of the values, such as bytes', 0),
} satisfies Record<keyof SampleOptions, Input>;
