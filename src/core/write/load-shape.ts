/** How the number of a model's users changes during an export: a growth, a ramp over it, and spikes over that. */
import { formatDuration, formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { parseDuration, parseNumber } from '../base/typed-amounts.ts';
import { sum } from '../numeric/matrix.ts';
import { GROWTH_INPUT } from '../planning/target.ts';

export const MOST_USERS = GROWTH_INPUT.range[1];

/** `ramp` and `spike` are as they were typed, and valid. */
interface Asked {
  growth?: number;
  ramp?: string;
  spike?: string;
  duration?: number;
}

interface Spike {
  factor: number;
  from: number;
  to: number;
}

/** Seconds in which the users go in a straight line from `first` to `last`, as multiples of the model's own. */
interface Piece {
  from: number;
  to: number;
  first: number;
  last: number;
}

/** The pieces follow one another from time 0, and the last has no end. */
export type LoadShape = Piece[];

const factorIn = (text: string) => parseNumber(text.replace(/[x×]\s*$/i, '').trim());
const isFactor = (factor: number) => factor >= 0 && factor <= MOST_USERS;

/** @example parseRamp('1:3') // [1, 3] */
export function parseRamp(text: string): number[] | null {
  const ends = text.split(':').map(factorIn);
  return ends.length === 2 && ends.every(isFactor) && sum(ends) > 0 ? ends : null;
}

/** @example parseSpikes('5x@2min+30s') // [{ factor: 5, from: 120, to: 150 }] */
export function parseSpikes(text: string): Spike[] | null {
  const spikes = text.split(',').map((each) => {
    const [, factor = '', start = '', length = ''] = /^([^@]+)@([^+]+)\+(.+)$/.exec(each) ?? [];
    const from = parseDuration(start);
    return { factor: factorIn(factor), from, to: from + parseDuration(length) };
  });
  const valid = ({ factor, from, to }: Spike) => isFactor(factor) && from >= 0 && to > from && to < Infinity;
  return spikes.every(valid) ? spikes : null;
}

export const peakOf = (shape: LoadShape) => Math.max(...shape.flatMap(({ first, last }) => [first, last]));

/** Null if the users are the model's own throughout. Where spikes overlap, their factors multiply. */
export function loadShapeOf({ growth = 1, ramp, spike, duration = Infinity }: Asked): LoadShape | null {
  if (growth === 1 && ramp === undefined && spike === undefined) return null;
  if (ramp !== undefined && duration === Infinity)
    throw new InputError('A ramp runs from the start to the end, so it needs a `duration`.');
  const [start, end] = parseRamp(ramp ?? '') ?? [1, 1];
  const spikes = parseSpikes(spike ?? '') ?? [];
  const late = spikes.find(({ from }) => from >= duration);
  if (late)
    throw new InputError(
      `A spike starts at ${formatDuration(late.from)}, but the export ends at ${formatDuration(duration)}. Move it, or raise \`duration\`.`,
    );

  const ramped = (time: number) => (time < duration ? start + ((end - start) * time) / duration : end);
  const inside = spikes.flatMap(({ from, to }) => [from, to]).filter((time) => time < duration);
  const edges = [...new Set([0, ...inside, duration, Infinity])].sort((a, b) => a - b);
  const shape = edges.slice(1).map((to, i) => {
    const from = edges[i];
    const running = spikes.filter((each) => each.from <= from && from < each.to);
    const factor = running.reduce((product, each) => product * each.factor, growth);
    return { from, to, first: factor * ramped(from), last: factor * ramped(to) };
  });
  if (peakOf(shape) > MOST_USERS)
    throw new InputError(
      `That makes ${formatNumber(peakOf(shape))} times the users at the peak, and the limit is ${formatNumber(MOST_USERS)}. Reduce \`growth\`, \`ramp\` or \`spike\`.`,
    );
  return shape;
}

export function usersAt(shape: LoadShape, time: number): number {
  let index = 0;
  while (time >= shape[index].to) index++;
  const { from, to, first, last } = shape[index];
  return first + ((last - first) * (time - from)) / (to - from);
}

/** The mean of the users between two times. */
export function meanUsers(shape: LoadShape, start: number, end: number): number {
  let total = 0;
  for (const { from, to } of shape) {
    const [low, high] = [Math.max(from, start), Math.min(to, end)];
    if (high > low) total += (high - low) * usersAt(shape, (low + high) / 2);
  }
  return total / (end - start);
}

/** The times outside which there are never more than so many users. There must be more at some time. */
export function spanAbove(shape: LoadShape, users: number): [number, number] {
  const above = shape.filter(({ first, last }) => Math.max(first, last) > users);
  return [above[0].from, above[above.length - 1].to];
}

/** Such as "The users go from 1 to 3 times the model's. From 2 min, for 30 s, there are 5 times as many." */
export function shapeInWords({ growth = 1, ramp, spike }: Asked): string {
  const ends = (parseRamp(ramp ?? '') ?? [1]).map((factor) => formatNumber(growth * factor));
  const base =
    ends.length > 1
      ? `The users go steadily from ${ends.join(' to ')} times the model's.`
      : growth !== 1 && `There are ${ends[0]} times the model's users.`;
  const spikes = (parseSpikes(spike ?? '') ?? []).map(
    ({ factor, from, to }) =>
      `From ${formatDuration(from)}, for ${formatDuration(to - from)}, there are ${formatNumber(factor)} times as many users.`,
  );
  return [base, ...spikes].filter(Boolean).join(' ');
}
