import { InputError } from '../../base/input-error.ts';
import type { Amounts, Calculator, Extras } from '../calculator.ts';
import { generalWaits, throughOne, throughTwo, type Peakedness } from '../formulas/general-waits.ts';
import { peakednessAt } from '../question.ts';
import * as shared from './shared.ts';

/** Arrivals at even gaps, the smoothest that there are, have a peakedness of just over a half. */
const PEAKEDNESS = shared.peakednessFrom(0.51);

function curveOf(values: Amounts, { curve }: Extras): Peakedness {
  const { load, holding, peakedness, secondHolding, secondPeakedness } = values;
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
    peakedness: PEAKEDNESS,
    servers: shared.WHOLE_SERVERS,
    within: shared.WITHIN,
    secondPeakedness: {
      ...PEAKEDNESS,
      label: 'Other peakedness',
      optional: true,
      help: 'Another point of the peakedness curve, if one is known',
    },
    secondHolding: shared.optional(
      shared.time('Other holding time', 'The holding time at which the second peakedness was measured'),
    ),
  },
  defaults: {
    values: { ...shared.DEFAULT_CALLS, peakedness: 2, servers: 16, within: 20 },
    unknown: 'servers',
  },
  unknowns: ['servers', 'load', 'holding', 'peakedness', 'within'],
  targets: shared.WAIT_TARGETS,
  results: {
    Waiting: { ...shared.WAITS, meanWaitIfDelayed: shared.WAIT_IF_DELAYED },
    System: { occupancy: shared.OCCUPANCY, meanQueue: shared.MEAN_QUEUE },
  },
  evaluate(values, extras) {
    const { servers, load, within, holding } = values;
    return shared.inSeconds(generalWaits(servers, load, curveOf(values, extras), within / holding), holding);
  },
  sentence: shared.waitSentence,
  chart: shared.WAIT_CHART,
  takes: { what: 'arrivals', replaces: ['peakedness', 'secondPeakedness', 'secondHolding'] },
  simulate: shared.simulateWaits,
};
