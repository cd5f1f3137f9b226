import type { Calculator } from '../calculator.ts';
import { engsetDelay, engsetLoss } from '../formulas/engset.ts';
import * as shared from './shared.ts';

const { amount, CARRIED, OCCUPANCY } = shared;

const INPUTS = {
  sources: shared.whole('Sources', 'The users or machines; each has at most one call at a time'),
  idle: shared.time('Idle time', "The mean time from the end of a source's call to its next"),
  holding: shared.HOLDING,
  servers: shared.WHOLE_SERVERS,
};
const DEFAULTS = { sources: 40, idle: 900, holding: 180, servers: 10 };
const UNKNOWNS = ['servers', 'sources', 'idle', 'holding'];

export const finiteLoss: Calculator = {
  label: 'Engset loss',
  summary: 'A few callers or machines (sources), whose calls are lost when every server is busy',
  inputs: INPUTS,
  defaults: { values: DEFAULTS, unknown: 'servers' },
  unknowns: UNKNOWNS,
  targets: { blocking: 0.01, timeCongestion: 0.01 },
  results: {
    Results: {
      blocking: shared.BLOCKING,
      timeCongestion: shared.TIME_CONGESTION,
      offeredLoad: amount('Offered load', 'load'),
      carriedLoad: CARRIED,
      occupancy: OCCUPANCY,
    },
  },
  evaluate: ({ sources, servers, holding, idle }) => engsetLoss(sources, servers, holding / idle),
  sentence: (text, values) =>
    shared.lossSentence((key) => text(key === 'load' ? 'offeredLoad' : key), values),
  chart: {
    title: 'Calls lost, with fewer or more sources',
    help: 'The same servers, shared by fewer or more.',
    x: 'sources',
    y: 'blocking',
  },
};

export const finiteDelay: Calculator = {
  label: 'Engset delay',
  summary: 'A few callers or machines (sources), whose calls wait as long as it takes',
  inputs: { ...INPUTS, within: shared.WITHIN },
  defaults: { values: { ...DEFAULTS, within: 20 }, unknown: 'servers' },
  unknowns: [...UNKNOWNS, 'within'],
  targets: shared.WAIT_TARGETS,
  results: {
    Waiting: { ...shared.WAITS, waitDeviation: shared.WAIT_DEVIATION },
    System: {
      requestRate: amount('Calls', 'perSecond'),
      carriedLoad: CARRIED,
      occupancy: OCCUPANCY,
      meanInSystem: amount('Sources waiting or in service'),
      emptyProbability: shared.EMPTY,
      asymptoticEmpty: amount('Time with no call, estimated for one server', 'share'),
    },
  },
  evaluate({ sources, servers, holding, idle, within }) {
    const results = engsetDelay(sources, servers, holding / idle, within / holding);
    const late = Number.isNaN(within) && { waitsLonger: NaN, serviceLevel: NaN };
    return { ...shared.inSeconds(results, holding), ...late, requestRate: results.carriedLoad / holding };
  },
  sentence: shared.waitSentence,
  chart: shared.WAIT_CHART,
};
