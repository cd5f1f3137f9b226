import { clamp } from '../../core/numeric/bounds.ts';
import { tag, type Content, type Markup } from '../markup.ts';

/** One that is undefined is left out. */
export type Attributes = Record<string, string | number | undefined>;

/** A tenth of a pixel is finer than any screen. Far beyond the plot, browsers would draw nothing. */
export const pixel = (at: number) => Math.round(10 * clamp(at, -1e6, 1e6)) / 10;

export function element(name: string, attributes: Attributes, ...children: Content[]): Markup {
  const written: Record<string, string> = {};
  for (const [key, value] of Object.entries(attributes))
    if (value !== undefined) written[key] = typeof value === 'number' ? String(pixel(value)) : value;
  return tag(name, children, written);
}
