/** The library. Everything exported here is a promise to its users, so add with care. */
export { InputError } from './core/base/input-error.ts';
export { families } from './library/families.ts';
export { fit } from './library/fit.ts';
export { generate } from './library/generate.ts';
export { link } from './library/link.ts';
export { measure } from './library/measure.ts';
export { parseModel, stringifyModel } from './library/model-text.ts';
export { readTrace } from './library/read-trace.ts';
export type * from './library/types.ts';
