/**
 * A cache of the `most` results that were last used. Keys are compared as JSON text, because parameters reach a
 * worker as fresh copies.
 */
export function memo<T>(most: number): (key: unknown, make: () => T) => T {
  const kept = new Map<string, T>();
  return (key, make) => {
    const text = JSON.stringify(key);
    const value = kept.get(text) ?? make();
    kept.delete(text);
    kept.set(text, value);
    for (const oldest of kept.keys()) if (kept.size > most) kept.delete(oldest);
    return value;
  };
}
