import { describe, expect, test } from 'vitest';
import { modelTarget } from '../measure/summary.ts';
import { searchFamilies, SPELLED_OUT } from '../models/family-search.ts';
import { simulate } from '../models/model.ts';
import { FAMILIES, familyOf } from '../models/registry.ts';
import { shortlist } from './shortlist.ts';
import { otherPurpose, suggestFamilies } from './suitable.ts';

const REQUESTS = { of: 'count', unit: '', slot: 60, noun: 'requests' };
const FRAMES = { of: 'values', unit: 'bytes', slot: 0.04 };
const PACKET_GAPS = { of: 'gaps', unit: 's', slot: null, noun: 'packets' };

const pathOf = (family, quantity, count = 10_000) =>
  simulate({ family, quantity, params: familyOf(family).starter(quantity, null) }, count, 1);
const suggested = (values, quantity) => suggestFamilies(modelTarget({ values, quantity, notes: [] }));
const familiesOf = (list) => list.map(({ family }) => family);

describe('the families that suit a trace', () => {
  test.each([REQUESTS, PACKET_GAPS])('start with Poisson for random arrivals, as $of', (quantity) => {
    expect(familiesOf(suggested(pathOf('poisson', quantity), quantity))).toEqual(['poisson', 'tes']);
  });

  test('start with the cycle where there is one, and name its length', () => {
    const daily = pathOf('poisson', REQUESTS).map((count, t) => count * (t % 1440 < 600 ? 3 : 1));
    const list = suggested(daily, REQUESTS);
    expect(list[0]).toEqual({ family: 'periodic', reason: expect.stringContaining('every 24 h') });
    expect(familiesOf(list)).not.toContain('poisson');
  });

  test('include an MMPP for counts that switch between rates', () => {
    const quantity = { ...REQUESTS, slot: 1 };
    const list = familiesOf(suggested(pathOf('mmpp', quantity), quantity));
    expect(list).toContain('mmpp');
    expect(list).not.toContain('poisson');
    expect(list).not.toContain('fgn');
  });

  test('include those with long memory for fractional noise', () => {
    const quantity = { of: 'values', unit: '', slot: null };
    const list = familiesOf(suggested(pathOf('fgn', quantity, 30_000), quantity));
    expect(list).toEqual(['multiscale', 'shaped-gaussian', 'tes', 'fgn']);
  });

  test('include video for a group of pictures, but not for the same values as requests', () => {
    const frames = pathOf('poisson', REQUESTS).map((size, t) => (size + 5) * (t % 12 === 0 ? 6 : 1));
    expect(familiesOf(suggested(frames, FRAMES))).toContain('video');
    expect(familiesOf(suggested(frames, { ...REQUESTS, slot: 0.04 }))).not.toContain('video');
  });
});

test('video and voice models are only for what they are made for', () => {
  const others = (quantity) => FAMILIES.flatMap(({ id }) => (otherPurpose(id, quantity) ? id : []));
  expect(others(REQUESTS)).toEqual(['voice', 'voice-mmpp', 'overload-mmpp', 'video']);
  expect(others(PACKET_GAPS)).toEqual(['video']);
  expect(others(FRAMES)).not.toContain('video');
});

test('a shortlist leaves out other traffic’s families unless one wins, and finds the first simple model', () => {
  const entries = Object.entries({ multiscale: 400, video: 7, mmpp: 4, poisson: 1 }).map(
    ([family, parameters]) => ({ family, parameters }),
  );
  const list = shortlist({ entries, failures: [{ family: 'voice', reason: 'No.' }] }, REQUESTS);
  expect(familiesOf(list.entries)).toEqual(['multiscale', 'mmpp', 'poisson']);
  expect(list).toMatchObject({ simple: { family: 'mmpp' }, failures: [], leftOut: ['video', 'voice'] });
  expect(shortlist({ entries: entries.slice(1), failures: [] }, REQUESTS).entries[0].family).toBe('video');
});

describe('the search', () => {
  const found = (query) => searchFamilies(query).map(({ id }) => id);

  test('finds each family first by its own label', () => {
    expect(FAMILIES.map(({ label }) => found(label)[0])).toEqual(FAMILIES.map(({ id }) => id));
  });

  test('finds an abbreviation spelled out, and a purpose', () => {
    expect(found('markov modulated pois')[0]).toBe('mmpp');
    expect(found('daily')).toEqual(['periodic']);
    expect(found('long memory')).toContain('fgn');
    expect(found('zebra')).toEqual([]);
  });

  test('spells out every abbreviation in a label', () => {
    const abbreviated = FAMILIES.filter(({ label }) => /[A-Z]{3}/.test(label)).map(({ id }) => id);
    expect(Object.keys(SPELLED_OUT).sort()).toEqual(abbreviated.sort());
  });
});
