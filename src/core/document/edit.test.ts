import { expect, test } from 'vitest';
import { COUNTS } from '../../../test/odd-data.ts';
import { range } from '../../../test/statistics.ts';
import { familyOf } from '../models/registry.ts';
import { addModel, changeModel, removeModels } from './edit.ts';
import { documentSchema, EMPTY_DOCUMENT, LONGEST_NAME, MOST_MODELS } from './schema.ts';
import { readStoredWorkspace, writeStoredWorkspace } from './stored-workspace.ts';

const model = {
  name: 'x'.repeat(LONGEST_NAME),
  family: 'mmpp',
  quantity: COUNTS,
  params: familyOf('mmpp').starter(COUNTS, null),
};
const full = range(MOST_MODELS).reduce((document) => addModel(document, model), EMPTY_DOCUMENT);

test('each model gets a name, id and colour of its own, up to the limit', () => {
  expect(documentSchema.parse(full)).toEqual(full);
  for (const key of ['name', 'id', 'colour'])
    expect(new Set(full.models.map((each) => each[key])).size).toBe(MOST_MODELS);
  expect(() => addModel(full, model)).toThrow(/at most 12 models/);
});

test('removing a model frees its colour and moves the selection', () => {
  const fewer = removeModels(full, ({ id }) => id === 3 || id === MOST_MODELS);
  expect(fewer.view.selected).toBe(MOST_MODELS - 1);
  expect(addModel(fewer, model).models.at(-1).colour).toBe(2);
  expect(removeModels(full, () => true).view.selected).toBeNull();
});

test('an edited workspace survives storage', () => {
  const trace = {
    id: 'a',
    name: 'trace.csv',
    synthetic: false,
    options: { value: 2 },
    choice: { of: 'work', slot: 1 },
  };
  const workspace = {
    id: 'first',
    untouched: false,
    ranking: null,
    document: changeModel(full, 2, { visible: false }),
    trace,
  };
  expect(workspace.document.models.filter(({ visible }) => !visible).map(({ id }) => id)).toEqual([2]);
  expect(readStoredWorkspace(structuredClone(writeStoredWorkspace(workspace)))).toEqual(workspace);
});
