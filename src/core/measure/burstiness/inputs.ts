/** The inputs behind `BurstinessSettings`. They stand apart from the type, which the library's users get without zod. */
import { z } from 'zod';
import {
  amountInput,
  choiceInput,
  switchInput,
  textInput,
  wholeInput,
  type Input,
} from '../../base/inputs.ts';
import { between } from '../../base/ranges.ts';
import { parseNumber } from '../../base/typed-amounts.ts';
import { DEFAULT_PHASES, DEFAULT_SCV } from '../holding/laws.ts';
import { BURST_RULES, HOLDING_LAWS, HURST_METHODS, type BurstinessSettings } from './settings.ts';

const scale = between(1, 1e15);

export const BURSTINESS_INPUTS = {
  holding: {
    ...choiceInput(
      'Holding time',
      HOLDING_LAWS,
      'The law of the holding times for the peakedness curves',
      'LAW',
    ),
    labels: {
      exponential: 'Exponential (geometric in slots)',
      deterministic: 'Deterministic',
      erlang: 'Erlang',
      hyperexponential: 'Hyperexponential',
      coxian: 'Coxian',
    },
  },
  phases: wholeInput('Phases', [2, 10], 'The phases of an Erlang holding time', { default: DEFAULT_PHASES }),
  scv: amountInput(
    'Squared coefficient of variation',
    'number',
    [1.1, 20],
    'The variability of a hyperexponential or Coxian one',
    { caption: 'Variance / mean²', default: DEFAULT_SCV },
  ),
  simulate: switchInput('Simulate the servers too', 'Also simulate the infinite server group'),
  ranges: textInput('Scales', 'The scales, in values, that every Hurst estimator fits', {
    placeholder: 'LEAST,GREATEST',
    expects: 'two rising numbers, each at least 1',
    schema: z.partialRecord(
      z.enum(HURST_METHODS),
      z.tuple([scale, scale]).refine(([low, high]) => low < high, 'Must rise.'),
    ),
    parse: (text) => Object.fromEntries(HURST_METHODS.map((id) => [id, text.split(',').map(parseNumber)])),
  }),
  maig: amountInput(
    'Gap that ends a burst',
    'number',
    [1e-15, 1e15],
    'The gap that ends a burst, in slots or seconds (default: the mean gap)',
  ),
  rule: {
    ...choiceInput(
      'What a burst must exceed',
      BURST_RULES,
      'What a burst must exceed: a length (the default), or a number of cells',
    ),
    caption: 'A burst exceeds',
    labels: { length: 'a length of', cells: 'an amount of' },
  },
  minimum: amountInput(
    'Minimum burst',
    'number',
    [0, 1e15],
    'That length (default: the gap that ends a burst) or number (default 2)',
  ),
  firstCell: switchInput(
    'A burst includes its first arrival',
    "Count a burst's first cell in the burst, not in the silence before",
  ),
  trainGap: amountInput(
    'Gap that ends a train',
    'time',
    [1e-15, 1e15],
    'The gap that ends a train between two nodes (default: the mean gap within a pair)',
  ),
} satisfies Record<keyof BurstinessSettings, Input>;
