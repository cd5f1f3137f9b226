import { formatAmount } from '../../base/amounts.ts';
import { InputError } from '../../base/input-error.ts';
import { amountInput } from '../../base/inputs.ts';
import { sum } from '../../numeric/matrix.ts';
import { solveBetween } from '../../numeric/root.ts';
import type { Amounts, Calculator, Extras } from '../calculator.ts';
import { onOffBandwidth } from '../formulas/on-off-bandwidth.ts';
import { curveAt } from '../question.ts';
import { amount, optional, time } from './shared.ts';

const size = (label: string, kind: 'data' | 'flow', help: string, least = 1e-6) =>
  amountInput(
    label,
    kind,
    [least, 1e9],
    `${help}. A bare number is in ${kind === 'data' ? 'Mbit' : 'Mbit/s'}`,
  );

const SOURCE = {
  sources: amountInput('Sources', 'count', [0, 1e9], 'How many there are of this type'),
  peak: size('Peak rate', 'flow', 'What a source sends while it is on'),
  on: time('On time', 'The mean length of a burst'),
  off: time('Off time', 'The mean length of a silence', 0),
  packet: size('Packet size', 'data', 'For Poisson packets while on; 0 for an even flow', 0),
};

/** A decay, per buffer, so near 0 that a source's effective bandwidth is its mean. */
const GENTLEST = 1e-12;
/** A decay, per buffer, so steep that the chance of overflow, exp(-750), rounds to 0. */
const STEEPEST = 750;

/** Each type of source, with its effective bandwidth at any decay. */
function typesOf({ sources, peak, on, off, packet, buffer }: Amounts, { curve, rows }: Extras) {
  const listed = [[sources, peak, on, off, curve ? 0 : packet || 0], ...(rows?.others ?? [])];
  return listed.map(([count, ...own], i) => {
    const source = { peak: own[0], on: own[1], off: own[2], packet: own[3] };
    if (source.packet > buffer) throw new InputError('A packet must fit in the buffer.');
    const at = (decay: number) => (curve && i === 0 ? curveAt(curve, decay) : onOffBandwidth(source, decay));
    return { sources: count, at };
  });
}

/**
 * The chance of a backlog above x falls as exp(-decay · x), where the decay is that at which the effective bandwidths
 * fill the link (Jagerman et al., section 3.9):
 *
 *   Σ sources · bandwidth(decay) = capacity
 */
function solveLink(values: Amounts, extras: Extras) {
  const { capacity, buffer } = values;
  const types = typesOf(values, extras);
  const total = (decay: number) => sum(types.map(({ sources, at }) => sources && sources * at(decay)));
  const mean = total(GENTLEST / buffer);
  if (mean >= capacity)
    throw new InputError(
      `The link is unstable: the sources send ${formatAmount('flow', mean, { digits: 6 })} on average, and it carries ${formatAmount('flow', capacity, { digits: 6 })}.`,
    );
  const excess = (logDecay: number) => Math.log(total(Math.exp(logDecay) / buffer) / capacity);
  const found = solveBetween(excess, Math.log(GENTLEST), Math.log(STEEPEST));
  const decay = (Number.isNaN(found) ? STEEPEST : Math.exp(found)) / buffer;
  const rows = types.map(({ sources, at }) => ({
    sources,
    mean: at(GENTLEST / buffer),
    bandwidth: at(decay),
  }));
  return { rows, mean, decay };
}

export const admission: Calculator = {
  label: 'Admission',
  summary:
    'How many bursty sources a link can carry, from the rate that each needs (its effective bandwidth)',
  inputs: {
    ...SOURCE,
    packet: optional(SOURCE.packet),
    capacity: size('Capacity', 'flow', 'What the link carries'),
    buffer: size('Buffer', 'data', 'What can wait for the link'),
  },
  lists: {
    others: {
      label: 'Further types',
      item: 'type',
      columns: Object.values(SOURCE),
      defaults: [100, 0.064, 0.35, 0.65, 0],
    },
  },
  defaults: {
    values: { sources: 20, peak: 8, on: 0.05, off: 0.15, packet: 0, capacity: 100, buffer: 5 },
    unknown: 'sources',
  },
  unknowns: ['sources', 'capacity', 'buffer', 'peak', 'on', 'off'],
  targets: { overflow: 1e-4 },
  results: {
    Results: {
      overflow: amount('Chance of overflow', 'share'),
      occupancy: amount('Utilisation', 'share'),
      bandwidth: amount('Effective bandwidth of a source', 'flow'),
      mean: amount('Mean rate of a source', 'flow'),
      otherBandwidth: amount('Bandwidth of the further types', 'flow'),
    },
  },
  evaluate(values, extras) {
    const { rows, mean, decay } = solveLink(values, extras);
    return {
      overflow: Math.exp(-decay * values.buffer),
      occupancy: mean / values.capacity,
      bandwidth: rows[0].bandwidth,
      mean: rows[0].mean,
      otherBandwidth: sum(rows.slice(1).map(({ sources, bandwidth }) => sources && sources * bandwidth)),
    };
  },
  details: {
    name: 'types',
    item: 'Type',
    columns: {
      sources: amount('Sources'),
      mean: amount('Mean rate', 'flow'),
      bandwidth: amount('Effective bandwidth', 'flow'),
    },
    rows: (values, extras) => solveLink(values, extras).rows,
  },
  sentence: (text) =>
    `With ${text('sources')} of these sources the link is ${text('occupancy')} used, and the chance that its backlog exceeds the buffer is about ${text('overflow')}.`,
  chart: {
    title: 'Overflow, with a smaller or larger buffer',
    help: 'The same sources and link. The estimate errs high, most of all for small buffers.',
    x: 'buffer',
    y: 'overflow',
  },
  takes: { what: 'bandwidth', replaces: ['peak', 'on', 'off', 'packet'] },
};
