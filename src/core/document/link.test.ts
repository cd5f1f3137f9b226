import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { COUNTS } from '../../../test/odd-data.ts';
import { range } from '../../../test/statistics.ts';
import { InputError } from '../base/input-error.ts';
import { summarise, withMoments } from '../measure/summary.ts';
import { fitFamily, simulate } from '../models/model.ts';
import { familyOf } from '../models/registry.ts';
import { addModel } from './edit.ts';
import { decodeLink, encodeLink, LONGEST_FRAGMENT, summaryForLink } from './link.ts';
import { fitRecord } from './model-file.ts';
import { EMPTY_DOCUMENT } from './schema.ts';
import { stamp, VERSION } from './versions.ts';

const source = {
  name: 'Source',
  family: 'mmpp',
  quantity: COUNTS,
  params: familyOf('mmpp').starter(COUNTS, null),
};
const document = addModel(EMPTY_DOCUMENT, source);
const link = await encodeLink(document);

/** The document, or the message that refuses the link. */
const open = (fragment) =>
  decodeLink(fragment).catch((error) => {
    if (error instanceof InputError) return error.message;
    throw error;
  });

function pack(content) {
  const data = deflateSync(typeof content === 'string' ? content : JSON.stringify(content)).toString(
    'base64url',
  );
  return `v${VERSION}.${data.length}.${data}`;
}

test('opens with the punctuation of a sentence after it', async () => {
  expect(await open(`${link}).`)).toEqual(document);
});

test('cut at any length, it says so', async () => {
  for (let length = 1; length < link.length; length++)
    expect(await open(link.slice(0, length))).toMatch(/cut short/);
});

test('with any one character changed, it is refused or means the same', async () => {
  const start = link.lastIndexOf('.') + 1;
  for (const at of range(link.length)) {
    for (const character of at < start ? '09x.%' : 'A_%') {
      if (link[at] === character) continue;
      const outcome = await open(link.slice(0, at) + character + link.slice(at + 1));
      // Padding bits carry nothing, and a larger length or version looks like what it claims to be.
      if (at < start) expect(outcome).toMatch(/damaged|cut short|newer/);
      else if (typeof outcome === 'string') expect(outcome).toMatch(/damaged/);
      else expect(outcome).toEqual(document);
    }
  }
});

test.each([
  [
    'too long',
    `v1.5.${'A'.repeat(LONGEST_FRAGMENT)}`,
    /too large: it has 500,005 characters, and the limit is 500,000/,
  ],
  ['too large once unpacked', pack(' '.repeat(2_000_001)), /too large: it unpacks to more than 2 MB/],
  ['newer by its prefix', `v${VERSION + 1}.3.abc`, /newer Burstlab/],
  ['newer by its content', pack({ burstlab: 'document', version: VERSION + 1 }), /newer Burstlab/],
  ["another page's anchor", 'section-2', /not a Burstlab link/],
  ["another program's JSON", pack({ nodes: [] }), /not a Burstlab link/],
  ['null', pack('null'), /not a Burstlab link/],
  ['not JSON', pack('hello'), /damaged/],
  [
    'invalid',
    pack(stamp('document', { ...document, seed: -1 })),
    /not valid at seed: Must be a whole number from 0/,
  ],
  [
    'ambiguous',
    pack(stamp('document', { ...document, models: [...document.models, ...document.models] })),
    /same id/,
  ],
])('a link that is %s gets its message', async (_, fragment, message) => {
  expect(await open(fragment)).toMatch(message);
});

test.each([
  ['bytes', { law: 'geometric', mean: 500 }],
  ['fractions', { law: 'exponential', mean: 0.0123 }],
])('two fitted models and the summary of 100,000 %s take under 4,000 characters', async (unit, sizes) => {
  const quantity = { of: 'work', unit, slot: 1 };
  const values = simulate({ ...source, quantity, params: { ...source.params, sizes } }, 100_000, 1);
  const target = withMoments({ values, quantity });
  let shared = { ...EMPTY_DOCUMENT, summary: summaryForLink(summarise(target), EMPTY_DOCUMENT.inputs.lags) };
  for (const family of ['tes', 'mmpp']) {
    const [fit] = fitFamily(family, target);
    shared = addModel(shared, { name: family, family, quantity, params: fit.params, fit: fitRecord(fit) });
  }
  const fragment = await encodeLink(shared);
  expect(`https://example.org/tools/burstlab/#${fragment}`.length).toBeLessThan(4000);
  expect(await open(fragment)).toEqual(shared);
});
