import type { Arbitrary } from 'fast-check';
import type { Quantity } from '../base/quantity.ts';

export interface Case<P> {
  name: string;
  quantity: Quantity;
  /** They should forget their past within some tens of values, since the test's paths are short. */
  params: P;
  /** The figures that a fit to this model's path must recover. */
  recovers?: (params: P) => Record<string, number>;
}

/** What the conformance test needs from a family: the default export of `cases.ts` in its folder. */
export interface Cases<P> {
  /** At least one for each quantity that the family suits, and at least one that a fit recovers. */
  cases: Case<P>[];
  /** Parameters from all over the schema's ranges, ends included. Invalid ones are passed over. */
  extremes: Arbitrary<P>;
}
