/** A model of another family inside a model's parameters. */
import { z } from 'zod';
import type { Quantity } from '../../../base/quantity.ts';
import { randomStream } from '../../../numeric/random.ts';
import type { Family, Path, Problem } from '../../family.ts';
import { reject } from '../../schema-checks.ts';

export const innerShape = { family: z.string(), params: z.unknown() };

export interface InnerModel {
  family: string;
  params: unknown;
}

/** Checks an inner model, which lies at `place` in the outer one's parameters, against its own family's schema. */
export function checkInner(
  context: z.RefinementCtx,
  families: readonly Family[],
  inner: InnerModel,
  place: Path,
): void {
  const family = families.find(({ id }) => id === inner.family);
  if (!family) return reject(context, 'Must be a model family other than this one.', ...place, 'family');
  for (const { message, path } of family.schema.safeParse(inner.params).error?.issues ?? [])
    reject(context, message, ...place, 'params', ...path.filter((key) => typeof key !== 'symbol'));
}

/** A path of the inner model by itself. */
export function innerPath(
  family: Family,
  params: unknown,
  quantity: Quantity,
  count: number,
  seed: number,
): Float64Array {
  const path = new Float64Array(count);
  family.generator(params, quantity, randomStream(seed, 'copies'), count)(path);
  return path;
}

/** What a family says of its parameters, for an inner model that lies at `place`. */
export function nestedModel(family: Family, params: unknown, quantity: Quantity, place: Path) {
  const inside = (path: Path): Path => [...place, 'params', ...path];
  return {
    problems(): Problem[] {
      const unsuited = family.unsuited(quantity);
      const own = unsuited ? [{ path: [], message: unsuited }] : (family.problems?.(params, quantity) ?? []);
      return own.map(({ path, message }) => ({ path: inside(path), message }));
    },
    mean: () => family.theory?.(params, quantity)?.mean ?? family.mean?.(params, quantity) ?? null,
    notes: (path: () => Float64Array) => family.describe?.(params, quantity, path).notes ?? [],
    effort: () => family.effort?.(params, quantity) ?? 1,
  };
}
