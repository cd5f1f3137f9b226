import type { Calculator } from '../calculator.ts';
import { lossApproximations, lossGroup } from '../formulas/erlang-b.ts';
import { erlangA, erlangC } from '../formulas/erlang-delay.ts';
import * as shared from './shared.ts';

const { amount, inSeconds, MEAN_QUEUE, OCCUPANCY, SERVERS, TAKES_LOAD, TRAFFIC, WAITS, WITHIN } = shared;

const DEFAULTS = { ...shared.DEFAULT_CALLS, servers: 14 };

export const erlangLoss: Calculator = {
  label: 'Erlang B',
  summary: 'Calls that come at random (Poisson), and are lost when every server is busy',
  inputs: { ...TRAFFIC, servers: SERVERS },
  defaults: { values: DEFAULTS, unknown: 'servers' },
  unknowns: ['servers', 'load', 'holding'],
  targets: { blocking: 0.01 },
  results: {
    Results: {
      blocking: shared.BLOCKING,
      carriedLoad: shared.CARRIED,
      overflowLoad: shared.OVERFLOW,
      occupancy: OCCUPANCY,
      lastServerLoad: amount('Load on the last server', 'load'),
      busyVariance: amount('Variance of busy servers'),
    },
    'How fast the results change': {
      blockingPerErlang: amount('Blocking, with each erlang more'),
      blockingPerServer: amount('Blocking, with each server more'),
      carriedPerErlang: amount('Carried load, with each erlang more'),
      lastPerOffered: amount("Last server's load, as each is offered an erlang more"),
      lastPerCarried: amount("Last server's load, as each carries an erlang more"),
    },
    'Blocking by simpler formulas': {
      light: amount('Formula for a light load', 'share'),
      medium: amount('Formula for a medium load', 'share'),
      heavy: amount('Formula for a heavy load', 'share'),
      interpolated: amount('Interpolated from whole servers', 'share'),
    },
  },
  evaluate: ({ servers, load }) => ({ ...lossGroup(servers, load), ...lossApproximations(servers, load) }),
  sentence: shared.lossSentence,
  chart: {
    title: 'Load on each server',
    help: 'What each one carries if calls always try them in order.',
    x: 'servers',
    y: 'lastServerLoad',
    upToValue: true,
  },
  approximations: ['light', 'medium', 'heavy'],
  takes: TAKES_LOAD,
  anyLaw: true,
  simulate: shared.simulateLoss,
};

export const erlangDelay: Calculator = {
  label: 'Erlang C',
  summary: 'Calls that come at random (Poisson), and wait as long as it takes',
  inputs: { ...TRAFFIC, servers: SERVERS, within: WITHIN },
  defaults: { values: { ...DEFAULTS, within: 20 }, unknown: 'servers' },
  unknowns: ['servers', 'load', 'holding', 'within'],
  targets: shared.WAIT_TARGETS,
  results: {
    Waiting: { ...WAITS, meanWaitIfDelayed: shared.WAIT_IF_DELAYED, waitDeviation: shared.WAIT_DEVIATION },
    System: {
      occupancy: OCCUPANCY,
      meanQueue: MEAN_QUEUE,
      meanInSystem: amount('Calls waiting or in service'),
      emptyProbability: shared.EMPTY,
    },
  },
  evaluate: ({ servers, load, holding, within }) =>
    inSeconds(erlangC(servers, load, within / holding), holding),
  sentence: shared.waitSentence,
  chart: shared.WAIT_CHART,
  takes: TAKES_LOAD,
  simulate: shared.simulateWaits,
};

export const erlangAbandon: Calculator = {
  label: 'Erlang A',
  summary: 'Calls that come at random (Poisson), wait, and give up after a while',
  inputs: {
    ...TRAFFIC,
    holding: shared.HOLDING,
    servers: { ...SERVERS, range: [0.01, 1e8] },
    patience: shared.PATIENCE,
    within: WITHIN,
  },
  defaults: { values: { ...DEFAULTS, patience: 120, within: 20 }, unknown: 'servers' },
  unknowns: ['servers', 'load', 'holding', 'patience', 'within'],
  targets: { ...shared.WAIT_TARGETS, abandonment: 0.03 },
  results: {
    Waiting: WAITS,
    System: { abandonment: amount('Calls given up', 'share'), occupancy: OCCUPANCY, meanQueue: MEAN_QUEUE },
  },
  evaluate: ({ servers, load, holding, patience, within }) =>
    inSeconds(erlangA(servers, load, patience / holding, within / holding), holding),
  sentence: (text, values) =>
    `${shared.waitSentence(text, values)} Of all callers, ${text('abandonment')} give up.`,
  chart: shared.WAIT_CHART,
  takes: TAKES_LOAD,
  simulate: (serve, { servers, patience, holding }) => inSeconds(serve(servers, patience / holding), holding),
};
