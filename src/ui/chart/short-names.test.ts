import { expect, test } from 'vitest';
import { shortNames } from './short-names.ts';

test('a long name loses its middle, and a short one nothing', () => {
  expect(shortNames(['Periodic MMPP + Poisson', 'TES'], 11)).toEqual(['Perio…isson', 'TES']);
});

test('names that differ only in the middle stay distinct, and equal names end the search', () => {
  const names = [
    'Copies of the first Markov model',
    'Copies of the third Markov model',
    'Copies of the third Markov model 2',
  ];
  expect(new Set(shortNames(names, 11)).size).toBe(3);
  expect(shortNames([names[0], names[0]], 11)).toEqual(['Copie…model', 'Copie…model']);
});
