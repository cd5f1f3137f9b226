import { InputError } from '../../base/input-error.ts';
import type { Amounts, Calculator, Extras } from '../calculator.ts';
import { generalWaits, throughOne, throughTwo, type Peakedness } from '../formulas/general-waits.ts';
import { peakednessAt } from '../question.ts';
import * as shared from './shared.ts';

const { amount, PEAKEDNESS } = shared;

function curveOf(
  { load, holding, peakedness, secondHolding, secondPeakedness }: Amounts,
  { curve }: Extras,
): Peakedness {
  if (curve) return (rate) => peakednessAt(curve, holding / rate);
  if (Number.isNaN(secondHolding) && Number.isNaN(secondPeakedness)) return throughOne({ load, peakedness });
  if (Number.isNaN(holding + secondHolding + secondPeakedness))
    throw new InputError(
      'A second point needs its peakedness, its holding time, and the holding time of the calls.',
    );
  return throughTwo(peakedness, secondPeakedness, holding / secondHolding);
}

export const generalDelay: Calculator = {
  label: 'GI/M/k',
  summary: 'Bursty calls that wait, from their load and peakedness',
  inputs: {
    ...shared.TRAFFIC,
    load: shared.POSITIVE_LOAD,
    peakedness: { ...PEAKEDNESS, range: [0.51, PEAKEDNESS.range[1]] },
    servers: shared.WHOLE_SERVERS,
    within: shared.WITHIN,
    secondPeakedness: {
      ...PEAKEDNESS,
      label: 'Other peakedness',
      range: [0.51, PEAKEDNESS.range[1]],
      optional: true,
      help: 'Another point of the peakedness curve, if one is known',
    },
    secondHolding: {
      ...shared.time('Other holding time', 'The holding time at which the second peakedness was measured'),
      optional: true,
    },
  },
  defaults: {
    values: { rate: 200 / 3600, holding: 180, peakedness: 2, servers: 16, within: 20 },
    unknown: 'servers',
  },
  unknowns: ['servers', 'load', 'holding', 'peakedness', 'within'],
  targets: shared.WAIT_TARGETS,
  results: {
    Waiting: { ...shared.WAITS, meanWaitIfDelayed: amount('Mean wait of those who wait', 'time') },
    System: { occupancy: shared.OCCUPANCY, meanQueue: amount('Calls waiting') },
  },
  evaluate: (values, extras) =>
    shared.inSeconds(
      generalWaits(values.servers, values.load, curveOf(values, extras), values.within / values.holding),
      values.holding,
    ),
  sentence: shared.waitSentence,
  chart: shared.WAIT_CHART,
  takes: { what: 'arrivals', replaces: ['peakedness', 'secondPeakedness', 'secondHolding'] },
  simulate: shared.simulateWaits,
};
