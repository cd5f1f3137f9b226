import type { Sample } from '../trace/sample.ts';
import { columnFor } from './sizes.ts';
import { hasOwnArrivals, type Source } from './source.ts';

/**
 * The format that most likely replays this traffic, and needs no constant. A model does not remember what kind of file
 * it came from, so its `trace` tells that.
 */
export function suggestedFormat(source: Source, trace: Sample | null): string {
  const { of, slot, unit, noun = trace?.quantity.noun } = source.quantity;
  const ofArrivals = hasOwnArrivals(source) || of === 'gaps' || (of === 'count' && slot !== null);
  const { paths, methods } = trace?.details ?? {};
  const inBytes = (name?: string) => name === 'bytes' || name === 'bits';
  if (!ofArrivals) return of === 'work' && slot !== null && inBytes(unit) && !paths ? 'pcap' : 'values';
  if (columnFor(source, 'inputTokens') && columnFor(source, 'outputTokens')) return 'aiperf';
  if (noun === 'requests' || paths || methods) return 'k6';
  const size = columnFor(source, 'size');
  if (size && (noun === 'packets' || inBytes(size.unit))) return 'pcap';
  return size || trace?.times ? 'csv' : 'values';
}
