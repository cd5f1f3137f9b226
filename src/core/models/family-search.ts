/** Finding a family by its name, by what its abbreviation stands for, or by what it is for. */
import type { Family } from './family.ts';
import { FAMILIES } from './registry.ts';

/** By id, for each family whose label has an abbreviation. */
export const SPELLED_OUT: Partial<Record<string, string>> = {
  tes: 'Transform-expand-sample',
  mmpp: 'Markov-modulated Poisson process',
  map: 'Markovian arrival process',
  mmbbp: 'Markov-modulated batch Bernoulli process',
  circulant: 'Markov-modulated Poisson process on a ring',
  ibbp: 'Interrupted batch Bernoulli process',
  'voice-mmpp': 'Markov-modulated Poisson process',
  'overload-mmpp': 'Markov-modulated Poisson process',
  arma: 'Autoregressive moving average',
  farima: 'Fractional autoregressive integrated moving average',
};

/** What people call the purpose of a group, where its families' summaries use other words. */
const GROUP_WORDS: Partial<Record<Family['group'], string>> = {
  Renewal: 'random independent',
  Markov: 'states regimes',
  'Self-similar': 'long memory, long-range dependence, Hurst, fractal',
};
const FAMILY_WORDS: Partial<Record<string, string>> = {
  periodic: 'cycle daily weekly seasonal',
  voice: 'speech calls VoIP',
  sum: 'mix superposition',
};

const wordsOf = (text: string) => text.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];

/** The families in which each word of the query starts some word. Those that match by name come first. */
export function searchFamilies(query: string): Family[] {
  const asked = wordsOf(query);
  const matches = (...texts: (string | undefined)[]) => {
    const own = wordsOf(texts.join(' '));
    return asked.every((word) => own.some((each) => each.startsWith(word)));
  };
  const tests: ((family: Family) => boolean)[] = [
    ({ label }) => wordsOf(label).join() === asked.join(),
    ({ id, label }) => matches(id, label, SPELLED_OUT[id]),
    ({ id, label, summary, group }) =>
      matches(id, label, SPELLED_OUT[id], summary, group, GROUP_WORDS[group], FAMILY_WORDS[id]),
  ];
  return [...new Set(tests.flatMap((test) => FAMILIES.filter(test)))];
}
