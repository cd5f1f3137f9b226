/** A column with more different texts is no category to filter by. */
const MOST_DISTINCT = 50;

/** A column's `distinct`, from the texts of its first rows. */
export function distinctTexts(texts: Iterable<string>): string[] | undefined {
  const seen = new Set<string>();
  for (const text of texts) if (seen.add(text.trim()).size > MOST_DISTINCT) return undefined;
  return [...seen].sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
}
