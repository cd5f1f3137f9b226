import { InputError } from '../base/input-error.ts';
import { LONGEST_NAME, MOST_MODELS, type Document, type NamedModel, type WorkspaceModel } from './schema.ts';

/** The first colour that none of these has. */
export function freeColour(taken: { colour: number }[]): number {
  let colour = 0;
  while (taken.some((each) => each.colour === colour)) colour++;
  return colour;
}

/** Adds a model with a colour and a name of its own, and selects it. */
export function addModel(
  document: Document,
  model: NamedModel,
  provisional = false,
  colour = freeColour(document.models),
): Document {
  const { models } = document;
  if (models.length >= MOST_MODELS) {
    throw new InputError(`A workspace holds at most ${MOST_MODELS} models. Remove one first.`);
  }
  const id = Math.max(0, ...models.map((each) => each.id)) + 1;
  let name = model.name;
  for (let copy = 2; models.some((each) => each.name === name); copy++) {
    name = `${model.name.slice(0, LONGEST_NAME - 3)} ${copy}`;
  }
  const { family, quantity, params, columns, carried, traceLength, assumed, fit, unfitted } = model;
  const added = {
    name,
    family,
    quantity,
    params,
    ...(columns && { columns }),
    ...(carried && { carried }),
    ...(traceLength && { traceLength }),
    ...(assumed && { assumed }),
    ...(fit ? { fit } : unfitted && { unfitted }),
    id,
    colour,
    visible: true,
    provisional,
    ...(provisional && { follows: true }),
  };
  return { ...document, models: [...models, added], view: { ...document.view, selected: id } };
}

export function changeModel(document: Document, id: number, change: Partial<WorkspaceModel>): Document {
  const models = document.models.map((model) => (model.id === id ? { ...model, ...change } : model));
  return { ...document, models };
}

/** Rewrites what the models, and the calculators' questions, say was assumed about a file. */
export function changeAssumed(
  document: Document,
  change: (assumed: string[] | undefined) => string[] | undefined,
): Document {
  const changed = <T extends { assumed?: string[] }>(each: T): T => {
    const assumed = change(each.assumed);
    return assumed === each.assumed ? each : { ...each, assumed };
  };
  const { models, inputs } = document;
  const asked = Object.entries(inputs.questions ?? {}).map(
    ([id, question]) =>
      [id, question.curve ? { ...question, curve: changed(question.curve) } : question] as const,
  );
  const questions = inputs.questions && { questions: Object.fromEntries(asked) };
  return { ...document, models: models.map(changed), inputs: { ...inputs, ...questions } };
}

export function removeModels(document: Document, remove: (model: WorkspaceModel) => boolean): Document {
  const models = document.models.filter((model) => !remove(model));
  // A class at the servers goes with its model, whose id the next model may be given.
  const beside = document.inputs.beside?.filter(
    ({ model }) => !model || models.some(({ id }) => id === model),
  );
  return withValidSelection({
    ...document,
    models,
    ...(beside && { inputs: { ...document.inputs, beside } }),
  });
}

/** Selects the last model if the selected one is not there. */
export function withValidSelection(document: Document): Document {
  const { models, view } = document;
  const selected = (models.find(({ id }) => id === view.selected) ?? models.at(-1))?.id ?? null;
  return selected === view.selected ? document : { ...document, view: { ...view, selected } };
}
