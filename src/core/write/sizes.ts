/** What each exported arrival carries: a constant, or a draw from a column that the model keeps. */
import { quote } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { FittedColumn } from '../models/columns.ts';
import { quantileFunction } from '../models/engines/marginal/marginal.ts';
import type { Model } from '../models/model.ts';
import { randomStream } from '../numeric/random.ts';
import { words } from '../read/column-names.ts';
import type { Constant, WriteOptions } from './writer.ts';

export type Draw = () => number;

export const CONSTANT_NAMES: Record<Constant, string> = {
  size: 'size in bytes',
  inputTokens: 'input tokens',
  outputTokens: 'output tokens',
};

const isTokens = ({ name, unit }: FittedColumn) => unit === 'tokens' || /\btokens?\b/.test(words(name));
const isOutput = ({ name }: FittedColumn) =>
  /\b(output|generated|response|completion|decode)\b/.test(words(name));

export function columnFor({ columns = [] }: Model, constant: Constant): FittedColumn | undefined {
  if (constant !== 'size')
    return columns.find((column) => isTokens(column) && isOutput(column) === (constant === 'outputTokens'));
  return (
    columns.find(({ unit }) => unit === 'bytes' || unit === 'bits') ??
    columns.slice(0, 1).find((column) => column.unit === '' && !isTokens(column))
  );
}

/** Each column draws from a stream of its own, so that every format gets the same times. */
export function drawFrom({ name, marginal }: FittedColumn, seed: number): Draw {
  const [quantile, random] = [quantileFunction(marginal), randomStream(seed, `column/${name}`)];
  return () => quantile(random());
}

/** Whole numbers, in bytes or tokens; null when there is neither a constant nor a column. */
export function optionalDraw(model: Model, constant: Constant, options: WriteOptions): Draw | null {
  const fixed = options[constant];
  if (fixed !== undefined) return () => fixed;
  const column = columnFor(model, constant);
  if (!column) return null;
  const rounded = column.marginal.whole && column.unit !== 'bits' ? '' : ', and rounded';
  options.note?.(
    `${constant === 'size' ? 'Sizes' : constant === 'inputTokens' ? 'Input tokens' : 'Output tokens'} are independent draws from ${quote(column.name)}${rounded}.`,
  );
  const draw = drawFrom(column, options.seed);
  return () => Math.round(draw() / (column.unit === 'bits' ? 8 : 1));
}

export function missingConstant(constant: Constant): InputError {
  return new InputError(
    `This format needs each arrival's ${CONSTANT_NAMES[constant]}, and the model's trace had no such column. Give a constant.`,
  );
}
