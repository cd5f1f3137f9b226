import { expect, test } from 'vitest';
import { decodeText } from './encoding.ts';
import { TextCache } from './text-cache.ts';

/** Passes the texts through a cache, and counts how many had to be decoded. */
function through(texts) {
  let decoded = 0;
  const cache = new TextCache((bytes, start, end) => {
    decoded++;
    return decodeText(bytes, start, end);
  });
  const encoder = new TextEncoder();
  const wrong = texts.filter((text) => {
    const bytes = encoder.encode(`,${text},`);
    return cache.text(bytes, 1, bytes.length - 1) !== text;
  });
  return { wrong, decoded };
}

test('a text that comes again is decoded once, in any script', () => {
  const texts = ['', '/a', '/ab', '/b', 'Zürich', '東京'];
  expect(through([...texts, ...texts])).toEqual({ wrong: [], decoded: texts.length });
});

test.each([
  ['many short texts that repeat', 150_000, (i) => `client ${i >> 1}`],
  ['many texts that never repeat', 70_000, (i) => `request ${i}`],
  ['long texts', 30_000, (i) => `${i >> 1}`.padStart(190 + ((i >> 1) % 15), '/')],
])('a cache that fills with %s still gives each its own text', (_, length, textOf) => {
  expect(through(Array.from({ length }, (__, i) => textOf(i))).wrong).toEqual([]);
});
