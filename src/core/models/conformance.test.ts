/**
 * What every family must do, as far as it is quick to check. The statistical checks are in conformance.full.test.ts.
 */
import { describe, expect, test } from 'vitest';
import { casesOf, measuredPath, withAddresses } from '../../../test/family-cases.ts';
import { range } from '../../../test/statistics.ts';
import { isSlotted, QUANTITY_KINDS } from '../base/quantity.ts';
import { addModel } from '../document/edit.ts';
import { decodeLink, encodeLink } from '../document/link.ts';
import { readModelFile, writeModelFile } from '../document/model-file.ts';
import { EMPTY_DOCUMENT } from '../document/schema.ts';
import { withMoments } from '../measure/summary.ts';
import { fitFamily, modelMoments, modelProblems, parameterAt, pathOf, simulate } from './model.ts';
import { FAMILIES } from './registry.ts';

const QUANTITIES = QUANTITY_KINDS.flatMap((of) =>
  (isSlotted({ of }) ? [null, 1e-12, 0.01, 1e12] : [null]).map((slot) => ({ of, unit: '', slot })),
);

describe.each(FAMILIES)('$id', (family) => {
  const { cases } = casesOf(family);
  const suits = (quantity) => family.unsuited(quantity) === null;
  const modelOf = (quantity, params) => ({ family: family.id, quantity, params });

  test('has a case for every quantity that it suits, and one for its fit', () => {
    const kinds = (quantities) => new Set(quantities.map(({ of }) => of));
    expect(kinds(cases.map(({ quantity }) => quantity))).toEqual(kinds(QUANTITIES.filter(suits)));
    expect(cases.some(({ recovers }) => recovers)).toBe(true);
  });

  if (!QUANTITIES.every(suits))
    test('refuses to fit a quantity that it does not suit, and says why', () => {
      for (const quantity of QUANTITIES.filter((each) => !suits(each))) {
        const target = withMoments({ values: Float64Array.from(range(30)), quantity });
        expect(() => fitFamily(family.id, target)).toThrow(family.unsuited(quantity));
      }
    });

  test('has valid starters and presets, whose controls lead to their parameters', () => {
    for (const quantity of QUANTITIES.filter(suits)) {
      const starter = family.starter(quantity, null);
      for (const params of [starter, ...family.presets.map((preset) => preset.apply(starter))]) {
        expect(modelProblems(modelOf(quantity, params))).toEqual([]);
        for (const { rows, add, remove } of family.tables?.(params, quantity) ?? []) {
          for (const path of rows.flat()) expect(path ? parameterAt(params, path) : 0).toBeTypeOf('number');
          if (add) expect(modelProblems(modelOf(quantity, add()))).toEqual([]);
          if (remove && rows.length > 0) expect(remove(0)).not.toEqual(params);
        }
        for (const control of family.controls(params, quantity)) {
          const value = parameterAt(params, control.path);
          if (control.kind === 'choice') expect(control.choices).toContain(value);
          else if (!(control.zero && value === 0)) {
            expect(value).toBeGreaterThanOrEqual(control.range[0]);
            expect(value).toBeLessThanOrEqual(control.range[1]);
          }
        }
      }
    }
  });

  describe.each(cases)('$name', ({ quantity, params }) => {
    const model = modelOf(quantity, params);

    test('is valid, and stays so under every preset', () => {
      for (const each of [params, ...family.presets.map((preset) => preset.apply(params))]) {
        expect(modelProblems(modelOf(quantity, each))).toEqual([]);
      }
    });

    test('gives one path for a seed in any blocks, and another for another seed', () => {
      const whole = simulate(model, 500, 7);
      const pieces = new Float64Array(500);
      const fill = pathOf(model, 7, 500);
      [0, 1, 1, 4, 67, 256].forEach((start, i, starts) => fill(pieces.subarray(start, starts[i + 1])));
      expect(pieces).toEqual(whole);
      expect(simulate(model, 500, 8)).not.toEqual(whole);
    });

    test('survives its file and its link', async () => {
      const named = { name: 'A model', ...model };
      expect(readModelFile(writeModelFile(named))).toEqual(named);
      const document = addModel(EMPTY_DOCUMENT, named);
      expect(await decodeLink(await encodeLink(document))).toEqual(document);
    });
  });

  test.each(family.fitters)('$id fits a path of the family, and keeps its mean', ({ id: fitter }) => {
    const { quantity, params } = cases.find(({ recovers }) => recovers);
    const target = withAddresses(measuredPath(modelOf(quantity, params), 2000, 1), 1);
    const [fit] = fitFamily(family.id, target, { fitter, lags: 5 });
    const model = modelOf(quantity, fit.params);
    expect(modelProblems(model)).toEqual([]);
    // A fit takes the trace's own mean, or nearly. The full test checks each parameter against its standard error.
    const mean = family.theory?.(fit.params, quantity)?.mean ?? modelMoments(model).mean;
    expect(Math.abs(mean - target.mean)).toBeLessThan(Math.sqrt(target.variance) / 10);
  });
});
