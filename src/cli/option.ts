import type { ValueType } from './value-types.ts';

export interface Option<T> {
  /** Absent for a switch. */
  value?: ValueType<T>;
  short?: string;
  required?: boolean;
  help: string;
}

/** By name in camel case: `timeUnit` is `--time-unit`. */
export type Options = Record<string, Option<unknown>>;

type ValueOf<O> = O extends { value: ValueType<infer T> } ? T : true;

export type Values<O extends Options> = {
  [K in keyof O]: O[K] extends { required: true } ? ValueOf<O[K]> : ValueOf<O[K]> | undefined;
};

export function flagOf(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}
