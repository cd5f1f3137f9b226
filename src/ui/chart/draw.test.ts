import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { frameOf, wholeRanges } from './frame.ts';
import { pictureSvg } from './picture.ts';
import { readingsAt } from './readings.ts';

const palette = {
  surface: '#ffffff',
  text: '#566072',
  grid: '#eceef2',
  band: '#dddddd',
  highlight: '#ccddff',
};
const line = (x, y, more) => ({ key: 'a', name: 'A', colour: '#123456', width: 2, x, y, ...more });
const figureOf = (lines, more) => ({
  title: 'T',
  help: '',
  x: { title: 'x', log: false },
  y: { title: 'y', log: false },
  lines,
  ...more,
});

/** Throws unless it is well-formed XML. */
function parsed(svg) {
  const [parser, tags, texts] = [new SaxesParser(), [], []];
  parser.on('opentag', (tag) => tags.push(tag));
  parser.on('text', (text) => texts.push(text));
  parser.write(svg).close();
  return { tags, texts };
}

test("users' names stay text", () => {
  const name = '</text><script>"&amp;';
  const marks = [{ x: 1, label: name, colour: '#000000' }];
  const figure = figureOf([line([0, 1], [1, 2], { name, key: name })], {
    title: name,
    y: { title: name },
    marks,
  });
  const { tags, texts } = parsed(pictureSvg(figure, palette));
  expect(texts.filter((text) => text === name)).toHaveLength(4);
  expect(tags.map((tag) => tag.name)).not.toContain('script');
});

test('a logarithmic axis places decades evenly, and breaks a line at zero', () => {
  const figure = figureOf([line([0, 1, 2, 3, 4], [1, 10, 0, 100, 100])], {
    y: { title: '', log: true, range: [1, 100] },
  });
  const { tags } = parsed(pictureSvg(figure, palette, { width: 504, height: 322 }));
  const { d } = tags.find(({ attributes }) => attributes.stroke === '#123456').attributes;
  expect(d).toBe('M80 248h0L180 148M380 48h0L480 48');
});

test('the pointer reads the nearest point of a line, and the step that it is over', () => {
  const figure = figureOf([line([0, 10], [5, 7]), line([0, 4, 10], [1, 2]), line([0, 1], [9, 9])]);
  const frame = frameOf(figure, wholeRanges(figure), 464, 300);
  expect(readingsAt(figure, frame, frame.toX(6)).map(({ text }) => text)).toEqual([
    '7 at 10',
    '2 from 4 to 10',
  ]);
});

test('any figure is drawn with finite numbers, and all of it is within its ranges', () => {
  const value = fc.oneof(
    fc.constantFrom(0, 1, -1, 1e-300, 1e100, NaN, Infinity),
    fc.double({ min: -1e6, max: 1e6 }),
  );
  const axis = fc.record({ title: fc.constant(''), log: fc.boolean(), durations: fc.boolean() });
  const points = fc.array(fc.tuple(value, value), { minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(
      axis,
      axis,
      points,
      fc.constantFrom(undefined, 'dots', 'bounds', 'dashed'),
      (x, y, pairs, style) => {
        const [across, up] = [0, 1].map((i) => pairs.map((pair) => pair[i]));
        const marks = [{ x: across[0], y: up[0], label: 'm', colour: '#000000' }];
        const figure = figureOf([line(across, up, { style, band: { low: up, high: up }, fill: '#eeeeee' })], {
          x,
          y,
          marks,
        });
        const svg = pictureSvg(figure, palette);
        expect(parsed(svg).tags.length).toBeGreaterThan(4);
        expect(svg).not.toMatch(/NaN|Infinity|undefined/);
        const { toY, top, bottom } = frameOf(figure, wholeRanges(figure), 400, 300);
        for (const at of up.map(toY).filter(Number.isFinite)) expect(at >= top && at <= bottom).toBe(true);
      },
    ),
    { seed: 20, numRuns: 150 },
  );
});
