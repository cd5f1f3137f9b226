/** A name without its middle, since names that were made from one another differ at their ends. */
function shortened(name: string, length: number): string {
  const letters = Array.from(new Intl.Segmenter().segment(name), ({ segment }) => segment);
  if (letters.length <= length) return name;
  const end = Math.floor((length - 1) / 2);
  return `${letters.slice(0, length - 1 - end).join('')}…${letters.slice(-end).join('')}`;
}

/**
 * Each name cut to `length` characters, or to as many more as it takes to tell it from the others.
 *
 * @example shortNames(['Periodic MMPP + Poisson', 'TES'], 11) // ['Perio…isson', 'TES']
 */
export function shortNames(names: string[], length: number): string[] {
  const cut = (name: string, to: number): string => {
    const own = shortened(name, to);
    return names.some((other) => other !== name && shortened(other, to) === own) ? cut(name, to + 1) : own;
  };
  return names.map((name) => cut(name, length));
}
