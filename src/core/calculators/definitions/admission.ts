import { formatAmount } from '../../base/amounts.ts';
import { InputError } from '../../base/input-error.ts';
import type { AmountInput } from '../../base/inputs.ts';
import { sum } from '../../numeric/matrix.ts';
import { solveBetween } from '../../numeric/root.ts';
import type { Amounts, Calculator, Extras } from '../calculator.ts';
import { onOffBandwidth } from '../formulas/on-off-bandwidth.ts';
import { curveAt } from '../question.ts';
import { amount, time } from './shared.ts';

const size = (label: string, kind: 'data' | 'flow', help: string, least = 1e-6): AmountInput => ({
  label,
  help,
  kind,
  range: [least, 1e9],
});

const SOURCE = {
  sources: {
    label: 'Sources',
    kind: 'count',
    range: [0, 1e9],
    help: 'How many there are of this type',
  } satisfies AmountInput,
  peak: size('Peak rate', 'flow', 'What a source sends while it is on'),
  on: time('On time', 'The mean length of a burst'),
  off: time('Off time', 'The mean length of a silence', 0),
  packet: size('Packet size', 'data', 'For Poisson packets while on; 0 for an even flow', 0),
};

/** So near 0 that a source's bandwidth is its mean, and so large that the chance of overflow is 0, per buffer. */
const [GENTLEST, STEEPEST] = [1e-12, 750];

function typesOf({ sources, peak, on, off, packet }: Amounts, { curve, rows }: Extras) {
  const others = (rows?.others ?? []).map(([count, ...own]) => ({
    sources: count,
    bandwidth: (decay: number) =>
      onOffBandwidth({ peak: own[0], on: own[1], off: own[2], packet: own[3] }, decay),
  }));
  const bandwidth = (decay: number) =>
    curve ? curveAt(curve, decay) : onOffBandwidth({ peak, on, off, packet: packet || 0 }, decay);
  return [{ sources, bandwidth }, ...others];
}

/** The rate at which the backlog's tail falls: the one at which the sources' bandwidths fill the link. */
function decayOf(values: Amounts, extras: Extras) {
  const types = typesOf(values, extras);
  const total = (decay: number) =>
    sum(types.map(({ sources, bandwidth }) => sources && sources * bandwidth(decay)));
  const { capacity, buffer } = values;
  const packets = [extras.curve ? 0 : values.packet, ...(extras.rows?.others ?? []).map((row) => row[4])];
  if (packets.some((packet) => packet > buffer)) throw new InputError('A packet must fit in the buffer.');
  const mean = total(GENTLEST / buffer);
  if (mean >= capacity)
    throw new InputError(
      `The link is unstable: the sources send ${formatAmount('flow', mean, { digits: 6 })} on average, and it carries ${formatAmount('flow', capacity, { digits: 6 })}.`,
    );
  const found = solveBetween(
    (u) => Math.log(total(Math.exp(u) / buffer) / capacity),
    Math.log(GENTLEST),
    Math.log(STEEPEST),
  );
  return { types, mean, decay: (Number.isNaN(found) ? STEEPEST : Math.exp(found)) / buffer };
}

export const admission: Calculator = {
  label: 'Admission',
  summary: 'The sources that a link takes, by effective bandwidth',
  inputs: {
    ...SOURCE,
    packet: { ...SOURCE.packet, optional: true },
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
    const {
      types: [first, ...others],
      mean,
      decay,
    } = decayOf(values, extras);
    return {
      overflow: Math.exp(-decay * values.buffer),
      occupancy: mean / values.capacity,
      bandwidth: first.bandwidth(decay),
      mean: first.bandwidth(GENTLEST / values.buffer),
      otherBandwidth: sum(others.map(({ sources, bandwidth }) => sources && sources * bandwidth(decay))),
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
    rows(values, extras) {
      const { types, decay } = decayOf(values, extras);
      return types.map(({ sources, bandwidth }) => ({
        sources,
        mean: bandwidth(GENTLEST / values.buffer),
        bandwidth: bandwidth(decay),
      }));
    },
  },
  sentence: (text) =>
    `With ${text('sources')} of these sources the link is ${text('occupancy')} used, and the chance that its backlog exceeds the buffer is about ${text('overflow')}.`,
  chart: {
    title: 'Overflow against buffer',
    help: 'The same sources and link. The estimate errs high, most of all for small buffers.',
    x: 'buffer',
    y: 'overflow',
  },
  takes: { what: 'bandwidth', replaces: ['peak', 'on', 'off', 'packet'] },
};
