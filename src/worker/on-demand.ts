type Loaded<M, K extends keyof M> = {
  [Name in K]: M[Name] extends (...args: infer A) => infer R ? (...args: A) => Promise<Awaited<R>> : never;
};

/** Some functions of a module that is downloaded only when one of them is called. */
export function onDemand<M, K extends keyof M>(load: () => Promise<M>, ...names: K[]): Loaded<M, K> {
  const later =
    (name: K) =>
    async (...args: unknown[]) =>
      ((await load())[name] as (...args: unknown[]) => unknown)(...args);
  return Object.fromEntries(names.map((name) => [name, later(name)])) as Loaded<M, K>;
}
