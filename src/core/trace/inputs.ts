import { amountInput, choiceInput, MOST_WHOLE, nameInput, wholeInput, type Input } from '../base/inputs.ts';
import { LONGEST_SLOT, LONGEST_UNIT, SHORTEST_SLOT } from '../base/quantity.ts';
import type { SampleOptions } from './sample.ts';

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
  from: amountInput(
    'Window start',
    'number',
    [0, 1e15],
    'Start of the window, in seconds; in values, for a series with no slot',
  ),
  to: amountInput('Window end', 'number', [0, 1e15], 'End of that window'),
  sum: wholeInput(
    'Values summed',
    [1, MOST_WHOLE],
    'Sum every N values into one, such as a cycle of frames',
    { caption: 'Sums of' },
  ),
  unit: nameInput('Unit', LONGEST_UNIT, 'The unit of the values, such as bytes', 0),
} satisfies Record<keyof SampleOptions, Input>;
