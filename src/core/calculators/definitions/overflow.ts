import { InputError } from '../../base/input-error.ts';
import { changeHolding, concentration } from '../../measure/holding/continuous.ts';
import { sum } from '../../numeric/matrix.ts';
import type { Amounts, Calculator, Extras } from '../calculator.ts';
import {
  congestion,
  equivalentGroup,
  hayward,
  overflowOf,
  superpose,
  threeMomentMatch,
  type Group,
} from '../formulas/overflow.ts';
import { isExponential, lawInWords, phasesFor } from '../holding-law.ts';
import { curveForLaw, peakednessAt } from '../question.ts';
import * as shared from './shared.ts';

const { amount, BLOCKING, OVERFLOW, PEAKEDNESS, POSITIVE_LOAD, SERVERS, TAKES_LOAD } = shared;

const TRAFFIC = { ...shared.TRAFFIC, load: POSITIVE_LOAD };
const PEAKED = shared.peakednessFrom(1);
const DEFAULTS = { ...shared.DEFAULT_CALLS, peakedness: 2, servers: 20 };
const OVERFLOW_PEAKEDNESS = amount('Overflow peakedness');
const CONGESTION = {
  timeCongestion: shared.TIME_CONGESTION,
  timeCongestionLow: amount('Time with all busy, at least', 'share'),
  timeCongestionHigh: amount('Time with all busy, at most', 'share'),
};
const IPP = {
  ippRate: amount('Rate while on', 'perSecond'),
  ippOn: amount('Mean on time', 'time'),
  ippOff: amount('Mean off time', 'time'),
};
const BY_PEAKEDNESS: Calculator['chart'] = {
  title: 'Calls lost, with smoother or burstier traffic',
  help: 'The same load and servers, with smoother or burstier traffic.',
  x: 'peakedness',
  y: 'blocking',
};

/** The interrupted Poisson process (IPP) that matches a group's overflow, in seconds. */
function ippOf(group: Group, holding: number): Amounts {
  const { rate, toOff, toOn } = threeMomentMatch(group);
  return { ippRate: rate / holding, ippOn: holding / toOff, ippOff: holding / toOn };
}

/** What is left of a group's overflow after some more servers. */
const beyond = ({ servers, load }: Group, more: number) => overflowOf({ servers: servers + more, load });

export const kosten: Calculator = {
  label: 'Overflow',
  summary: "What a group of servers passes on, and how a second group copes (Kosten's model)",
  inputs: {
    ...TRAFFIC,
    servers: { ...SERVERS, label: 'First group', help: 'The servers that the Poisson calls try first' },
    secondary: shared.optional({
      ...SERVERS,
      label: 'Second group',
      help: 'The servers that take the overflow',
    }),
  },
  defaults: { values: { ...shared.DEFAULT_CALLS, servers: 10, secondary: 6 } },
  unknowns: ['secondary', 'servers', 'load', 'holding'],
  targets: { lost: 0.01, blocking: 0.05, overflowLoad: 1 },
  results: {
    Overflow: {
      overflowLoad: OVERFLOW,
      overflowVariance: amount('Overflow variance'),
      overflowPeakedness: OVERFLOW_PEAKEDNESS,
    },
    'Second group': {
      blocking: amount('Blocking of the overflow', 'share'),
      lost: amount('Share of all calls lost', 'share'),
      ...CONGESTION,
    },
    'The overflow as a source that turns on and off': IPP,
  },
  evaluate({ servers, load, secondary, holding }) {
    const group = { servers, load };
    const { load: overflowLoad, peakedness } = overflowOf(group);
    const second = Number.isNaN(secondary) ? { blocking: NaN } : congestion(group, secondary);
    return {
      overflowLoad,
      overflowVariance: overflowLoad * peakedness,
      overflowPeakedness: peakedness,
      ...second,
      lost: (second.blocking * overflowLoad) / load,
      ...ippOf(group, holding),
    };
  },
  sentence: (text, { secondary }) =>
    `Of ${text('load')}, a first group of ${text('servers')} servers passes on ${text('overflowLoad')} with a peakedness of ${text('overflowPeakedness')}.` +
    (Number.isNaN(secondary)
      ? ''
      : ` A second group of ${text('secondary')} blocks ${text('blocking')} of that.`),
  chart: {
    title: 'How bursty the overflow is',
    help: 'It is highest when the first group is a little larger than the load.',
    x: 'servers',
    y: 'overflowPeakedness',
  },
  takes: TAKES_LOAD,
  simulate(serve, { servers, secondary, load }) {
    const first = serve(servers, 0).abandonment;
    const lost = Number.isNaN(secondary) ? NaN : serve(servers + secondary, 0).abandonment;
    return { overflowLoad: first * load, lost, blocking: lost / first };
  },
};

/** All streams together, as the overflow of one group. */
function pooled({ load, peakedness }: Amounts, { rows }: Extras) {
  const further = (rows?.streams ?? []).map(([own, peaked, servers]) =>
    beyond(equivalentGroup({ load: own, peakedness: peaked }), servers),
  );
  const total = superpose([{ load, peakedness }, ...further]);
  return { total, group: equivalentGroup(total) };
}

const groupsOf = ({ servers }: Amounts, { rows }: Extras) => [
  servers,
  ...(rows?.cascade ?? []).map(([size]) => size),
];
const allServers = (values: Amounts, extras: Extras) => sum(groupsOf(values, extras));

export const equivalentRandom: Calculator = {
  label: 'Equivalent random',
  summary: 'Bursty streams that share servers, and overflow to further groups',
  inputs: { ...TRAFFIC, peakedness: PEAKED, servers: SERVERS },
  lists: {
    streams: {
      label: 'Further streams',
      item: 'stream',
      columns: [
        { ...POSITIVE_LOAD, label: 'Erlangs' },
        PEAKED,
        { ...SERVERS, label: 'Own servers', help: 'It tries these first' },
      ],
      defaults: [5, 1, 0],
    },
    cascade: { label: 'Further groups', item: 'group', columns: [SERVERS], defaults: [5] },
  },
  defaults: { values: DEFAULTS, unknown: 'servers' },
  unknowns: ['servers', 'load', 'holding', 'peakedness'],
  targets: { blocking: 0.01, timeCongestion: 0.01 },
  results: {
    'All groups together': {
      blocking: BLOCKING,
      ...CONGESTION,
      overflowLoad: OVERFLOW,
      overflowPeakedness: OVERFLOW_PEAKEDNESS,
    },
    'The offered traffic': {
      totalLoad: amount('Load', 'load'),
      totalPeakedness: amount('Peakedness of all streams'),
      equivalentLoad: amount('Random load that would overflow like this', 'load'),
      equivalentServers: amount('Servers that it would overflow from'),
    },
    'As a source that turns on and off': IPP,
  },
  evaluate(values, extras) {
    const { total, group } = pooled(values, extras);
    const servers = allServers(values, extras);
    const { load: overflowLoad, peakedness: overflowPeakedness } = beyond(group, servers);
    return {
      ...congestion(group, servers),
      overflowLoad,
      overflowPeakedness,
      totalLoad: total.load,
      totalPeakedness: total.peakedness,
      equivalentLoad: group.load,
      equivalentServers: group.servers,
      ...ippOf(group, values.holding),
    };
  },
  details: {
    name: 'groups',
    item: 'Group',
    columns: {
      servers: amount('Servers'),
      load: amount('Offered', 'load'),
      peakedness: amount('Peakedness'),
      blocking: BLOCKING,
    },
    rows(values, extras) {
      const { group } = pooled(values, extras);
      return groupsOf(values, extras).map((servers, i, all) => {
        const before = { ...group, servers: all.slice(0, i).reduce((a, b) => a + b, group.servers) };
        return { servers, ...overflowOf(before), blocking: congestion(before, servers).blocking };
      });
    },
  },
  sentence: (text, values) =>
    `Of ${text('totalLoad')} with a peakedness of ${text('totalPeakedness')}, ${text('blocking')} is lost after ${shared.serversIn(text, values)} and any further groups.`,
  chart: BY_PEAKEDNESS,
  takes: TAKES_LOAD,
  simulate(serve, values, extras) {
    if (extras.rows?.streams?.length)
      throw new InputError('Only one stream can be simulated. Remove the further streams.');
    return { blocking: serve(allServers(values, extras), 0).abandonment };
  },
};

/**
 * The peakedness for the question's law of holding times (Jagerman et al., section 3.6). It is read from a curve that
 * was taken with that law, and else converted from the peakedness for exponential times.
 */
function peakednessForLaw({ peakedness, holding }: Amounts, extras: Extras): number {
  const { law = {} } = extras;
  if (isExponential(law)) return peakedness;
  const taken = curveForLaw(extras);
  const own = taken
    ? peakednessAt(taken, holding, 0)
    : changeHolding(peakedness, concentration(phasesFor(law, 1), 1));
  if (own >= PEAKEDNESS.range[0]) return own;
  throw new InputError(
    `With ${lawInWords(law)}, these calls have a peakedness below ${PEAKEDNESS.range[0]}. That is too regular for Hayward's approximation.`,
  );
}

export const haywardLoss: Calculator = {
  label: 'Hayward',
  summary: 'Bursty or smooth calls that are lost, with any kind of holding time',
  inputs: { ...shared.TRAFFIC, peakedness: PEAKEDNESS, servers: SERVERS },
  defaults: { values: DEFAULTS, unknown: 'servers' },
  unknowns: ['servers', 'load', 'holding', 'peakedness'],
  targets: { blocking: 0.01 },
  results: {
    Results: {
      blocking: BLOCKING,
      overflowLoad: OVERFLOW,
      overflowPeakedness: OVERFLOW_PEAKEDNESS,
      poisson: amount('Blocking if calls came at random', 'share'),
      lawPeakedness: amount('Peakedness with these holding times'),
    },
  },
  evaluate(values, extras) {
    const { load, servers } = values;
    const peakedness = peakednessForLaw(values, extras);
    return {
      ...hayward({ load, peakedness }, servers),
      poisson: hayward({ load, peakedness: 1 }, servers).blocking,
      lawPeakedness: isExponential(extras.law) ? NaN : peakedness,
    };
  },
  sentence(text, values) {
    const peakedness = Number.isNaN(values.lawPeakedness)
      ? text('peakedness')
      : `${text('lawPeakedness')} for these holding times`;
    return shared.lossSentence(
      (key) => (key === 'load' ? `${text(key)} with a peakedness of ${peakedness}` : text(key)),
      values,
    );
  },
  chart: BY_PEAKEDNESS,
  approximations: ['poisson'],
  anyLaw: true,
  takes: TAKES_LOAD,
  simulate: shared.simulateLoss,
};
