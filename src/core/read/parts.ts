import { countOf, quote } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { Parts } from './reading.ts';

/** Names in an error message, which must stay readable. */
const MOST_LISTED = 20;

/**
 * Settles which sheet, series or archived file to read: the user's, or else `defaultIndex` (an index from 0), with a
 * note if there was a choice.
 */
export function choosePart(
  kind: Omit<Parts, 'chosen'>,
  ref: string | number | undefined,
  defaultIndex = 0,
): { index: number; parts: Parts[]; notes: string[] } {
  const { noun, names } = kind;
  const all = countOf(names.length, noun, noun.endsWith('s') ? noun : undefined);
  const text = String(ref).trim();
  const matches = [
    (name: string) => name === ref,
    (_: string, i: number) => text === String(i + 1),
    (name: string) => name.toLowerCase() === text.toLowerCase(),
  ].map((test) => names.findIndex(test));
  const index = ref === undefined ? defaultIndex : matches.find((found) => found >= 0);
  if (index === undefined) {
    const listed = names.slice(0, MOST_LISTED).map((name, i) => `${i + 1} ${quote(name)}`);
    const more = names.length > MOST_LISTED ? ' and more' : '';
    throw new InputError(
      `The file has no ${noun} ${quote(text)}. It holds ${all}: ${listed.join(', ')}${more}.`,
    );
  }
  const several = names.length > 1;
  const note = `The file holds ${all}; number ${index + 1}, ${quote(names[index])}, was read.`;
  return {
    index,
    parts: several ? [{ ...kind, chosen: index + 1 }] : [],
    notes: several && ref === undefined ? [note] : [],
  };
}
