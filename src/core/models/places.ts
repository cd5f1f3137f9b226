/** Sums and profiles hold other models. A place is one model among them, at any depth, or the outer model itself. */
import type { Place } from './family.ts';
import { familyOf } from './registry.ts';

/** The place of a whole model. */
export const outerPlace = ({ family, params }: Pick<Place, 'family' | 'params'>): Place => ({
  family,
  params,
  path: [],
  title: '',
});

/** The models directly inside one, with their paths from the outer model's parameters. */
export const partsOf = ({ family, params, path }: Place): Place[] =>
  (familyOf(family).parts?.(params) ?? []).map((part) => ({ ...part, path: [...path, ...part.path] }));

/** A place and all those inside it, outermost first. */
export const placesIn = (place: Place): Place[] => [place, ...partsOf(place).flatMap(placesIn)];
