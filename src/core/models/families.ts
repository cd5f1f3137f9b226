import { quote } from '../format.ts';
import { InputError } from '../input-error.ts';
import type { Family } from './family.ts';
import { mmpp } from './mmpp/index.ts';
import { tes } from './tes/index.ts';

export const FAMILIES: readonly Family[] = [tes, mmpp];

export function familyOf(id: string): Family {
  const family = FAMILIES.find((each) => each.id === id);
  if (family) return family;
  throw new InputError(
    `There is no model family ${quote(id)}. Choose from ${FAMILIES.map((each) => each.id).join(', ')}.`,
  );
}
