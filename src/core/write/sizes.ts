/** What each exported arrival carries: a constant, or a draw from a column that the model keeps. */
import { quote } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { carryAlong } from '../models/carried/draw-carried.ts';
import type { FittedColumn } from '../models/columns.ts';
import { quantileFunction } from '../models/engines/marginal/marginal.ts';
import type { Model } from '../models/model.ts';
import { randomStream } from '../numeric/random.ts';
import { words } from '../read/column-names.ts';
import { blankArrival, type Carry, type SizeOf } from './arrival.ts';
import { hasOwnArrivals, isModel, type Source } from './source.ts';
import type { Constant, WriteOptions } from './writer.ts';

type Named = Pick<FittedColumn, 'name' | 'unit'>;

export const CONSTANT_NAMES: Record<Constant, string> = {
  size: 'size in bytes',
  inputTokens: 'input tokens',
  outputTokens: 'output tokens',
};

const isTokens = ({ name, unit }: Named) => unit === 'tokens' || /\btokens?\b/.test(words(name));
const isOutput = ({ name }: Named) => /\b(output|generated|response|completion|decode)\b/.test(words(name));

export function columnFor(source: Source, constant: Constant): Named | undefined {
  const columns: Named[] = source.columns ?? [];
  if (constant !== 'size')
    return columns.find((column) => isTokens(column) && isOutput(column) === (constant === 'outputTokens'));
  return (
    columns.find(({ unit }) => unit === 'bytes' || unit === 'bits') ??
    columns.slice(0, 1).find((column) => column.unit === '' && !isTokens(column))
  );
}

/** Each column draws from a stream of its own, so that every format gets the same times. */
export function carrierOf({ columns = [], carried }: Model, seed: number): Carry {
  if (carried) {
    // The times are not known ahead here, so rows are drawn for even ones.
    let row = 0;
    const drawn = blankArrival();
    const rows = carryAlong(carried, columns, () => row++ * carried.gap, drawn, { seed });
    return (arrival) => {
      rows.next();
      Object.assign(arrival, drawn, { time: arrival.time });
    };
  }
  const draws = columns.map(({ name, marginal }) => {
    const [quantile, random] = [quantileFunction(marginal), randomStream(seed, `column/${name}`)];
    return () => quantile(random());
  });
  return (arrival) => {
    for (let i = 0; i < draws.length; i++) arrival.columns[i] = draws[i]();
  };
}

/** The constant size, or else the first column as it is. */
export function firstSize({ columns = [] }: Source, { size }: WriteOptions): SizeOf | null {
  if (size !== undefined) return () => size;
  return columns.length > 0 ? (arrival) => arrival.columns[0] || 0 : null;
}

/** Whole numbers, in bytes or tokens, and 0 for a missing entry; null when there is neither a constant nor a column. */
export function optionalSize(source: Source, constant: Constant, options: WriteOptions): SizeOf | null {
  const fixed = options[constant];
  if (fixed !== undefined) return () => fixed;
  const column = columnFor(source, constant);
  if (!column) return null;
  const index = (source.columns ?? []).findIndex((each) => each === column);
  const whole = isModel(source)
    ? source.columns?.[index].marginal.whole
    : source.columns?.[index].values.every((value) => Number.isInteger(value || 0));
  const rounded = whole && column.unit !== 'bits' ? '' : ', and rounded';
  const what = constant === 'size' ? 'Sizes' : constant === 'inputTokens' ? 'Input tokens' : 'Output tokens';
  const how = hasOwnArrivals(source)
    ? "each arrival's own, from"
    : isModel(source) && source.carried
      ? 'drawn with the dependence that the trace had, from'
      : 'independent draws from';
  options.note?.(`${what} are ${how} ${quote(column.name)}${rounded}.`);
  const perUnit = column.unit === 'bits' ? 8 : 1;
  return ({ columns }) => Math.round(columns[index] / perUnit) || 0;
}

export function missingConstant(constant: Constant): InputError {
  return new InputError(
    `This format needs each arrival's ${CONSTANT_NAMES[constant]}, and the trace had no such column. Give a constant.`,
  );
}
