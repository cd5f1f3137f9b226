/**
 * A copy in rising order. Sizes and counts are whole, and mostly span fewer numbers than there are of them. Such
 * values are sorted by counting how often each comes, which is several times quicker.
 */
export function sortedCopy(values: Float64Array): Float64Array {
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (!Number.isInteger(values[i])) return values.toSorted();
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  if (!(least <= most && most - least < values.length)) return values.toSorted();
  const counts = new Uint32Array(most - least + 1);
  for (let i = 0; i < values.length; i++) counts[values[i] - least]++;
  const sorted = new Float64Array(values.length);
  for (let step = 0, at = 0; step < counts.length; step++)
    for (const end = at + counts[step]; at < end; at++) sorted[at] = least + step;
  return sorted;
}
