import { withMoments } from '../src/core/measure/summary.ts';
import { simulate } from '../src/core/models/model.ts';
import { familyOf } from '../src/core/models/registry.ts';

export const OPTIONS = { seed: 1, lags: 20 };
export const pathOf = (family, quantity, count, seed = 1, params = {}) =>
  withMoments({
    values: simulate(
      { family, quantity, params: { ...familyOf(family).starter(quantity, null), ...params } },
      count,
      seed,
    ),
    quantity,
  });
