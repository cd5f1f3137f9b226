/** Checks that look at several parameters together, for a schema's `superRefine`. */
import type { z } from 'zod';
import { unreachablePair } from '../numeric/matrix.ts';
import type { Path } from './family.ts';

/** Reports a problem at the parameter that `path` leads to. */
export function reject(context: z.RefinementCtx, message: string, ...path: Path): void {
  context.addIssue({ code: 'custom', message, path: [...path] });
}

/** Rejects a chain that falls into separate parts, since it has no single stationary distribution. */
export function checkReachable(
  context: z.RefinementCtx,
  moves: number[][],
  entry: 'rate' | 'chance',
  ...path: Path
): void {
  const pair = unreachablePair(moves);
  if (!pair) return;
  const message = `State ${pair[1] + 1} could never be reached from state ${pair[0] + 1}. Keep a ${entry} above 0.`;
  reject(context, message, ...path);
}
