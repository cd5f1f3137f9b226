/** The library. Everything exported here is a promise to its users, so add with care. */
export { families } from './api/families.ts';
export type * from './api/types.ts';
export { InputError } from './core/base/input-error.ts';
export * from './library/functions.ts';
