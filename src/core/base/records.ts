/** Objects used as tables from names to values. */

export function mapValues<Key extends string, A, B>(
  record: Record<Key, A>,
  change: (value: A, key: Key) => B,
): Record<Key, B> {
  return Object.fromEntries(keysOf(record).map((key) => [key, change(record[key], key)])) as Record<Key, B>;
}

/** The entries that have one of these names and a value. */
export function pick<T extends object, Key extends keyof T>(record: T, keys: readonly Key[]): Pick<T, Key> {
  const given = keys.filter((key) => record[key] !== undefined);
  return Object.fromEntries(given.map((key) => [key, record[key]])) as Pick<T, Key>;
}

export const keysOf = <T extends object>(record: T) => Object.keys(record) as (keyof T & string)[];

/** The entries whose names stand in `names`, and the rest. */
export function partition<T extends object, Key extends keyof T>(
  record: T,
  names: Record<Key, unknown>,
): [Pick<T, Key>, Omit<T, Key>] {
  const part = (inside: boolean) =>
    pick(
      record,
      keysOf(record).filter((key) => key in names === inside),
    );
  return [part(true) as Pick<T, Key>, part(false) as Omit<T, Key>];
}
