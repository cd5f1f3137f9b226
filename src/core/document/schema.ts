import { z } from 'zod';
import { schemaOf, shapeOf, wholeInput } from '../base/inputs.ts';
import { isSlotted, LONGEST_SLOT, LONGEST_UNIT, QUANTITY_KINDS, SHORTEST_SLOT } from '../base/quantity.ts';
import { between, listOf, wholeBetween } from '../base/ranges.ts';
import { questionSchema, SHEET_IDS } from '../calculators/question.ts';
import { BURST_FIGURES } from '../measure/burstiness/bursts.ts';
import { BURSTINESS_INPUTS } from '../measure/burstiness/inputs.ts';
import { SECTION_IDS } from '../measure/burstiness/settings.ts';
import { CURVE_IDS, DEFAULT_LAGS, MOST_LAGS } from '../measure/measures.ts';
import { carriedSchema, fitsColumns } from '../models/carried/schema.ts';
import { MOST_COLUMNS, sizesSchema } from '../models/columns.ts';
import { DEFAULT_SEED, modelProblems, type Model } from '../models/model.ts';
import { QUALITIES, UNFITTED } from '../models/quality.ts';
import { FAMILIES } from '../models/registry.ts';
import { MOST_SEED } from '../numeric/random.ts';
import { workspaceTargetSchema } from '../planning/workspace-target.ts';
import { otherClassesSchema } from '../queue/classes.ts';
import { EXPERIMENT_IDS, queueSettingsSchema } from '../queue/settings.ts';

export const MOST_MODELS = 12;
export const MOST_ASSUMED = 20;
export const LONGEST_NAME = 120;
export const LONGEST_PATH = 3000;

export const SEED_INPUT = wholeInput('Seed', [0, MOST_SEED], 'Chooses the random numbers', {
  placeholder: 'S',
  default: DEFAULT_SEED,
});
export const LAGS_INPUT = wholeInput('Lags', [1, MOST_LAGS], 'The autocorrelations to match', {
  default: DEFAULT_LAGS,
});
const name = z.string().min(1).max(LONGEST_NAME);

export const quantitySchema = z
  .strictObject({
    of: z.enum(QUANTITY_KINDS),
    unit: z.string().max(LONGEST_UNIT),
    slot: between(SHORTEST_SLOT, LONGEST_SLOT).nullable(),
    noun: z.string().max(LONGEST_UNIT).optional(),
    per: between(SHORTEST_SLOT, LONGEST_SLOT).optional(),
  })
  .refine((each) => isSlotted(each) || each.slot === null, {
    error: 'Gaps and sizes have no slot.',
    path: ['slot'],
  });

export const modelFields = {
  name,
  family: z.string(),
  quantity: quantitySchema,
  params: z.unknown(),
  columns: z
    .array(z.strictObject({ name, unit: z.string().max(LONGEST_UNIT), marginal: sizesSchema }))
    .max(MOST_COLUMNS)
    .optional(),
  carried: carriedSchema.optional(),
  traceLength: wholeBetween(20, MOST_SEED).optional(),
  /** The guesses about its trace's file that nobody had confirmed, each as a question with the answer assumed. */
  assumed: z.array(z.string().max(1000)).max(MOST_ASSUMED).optional(),
  /** How the parameters were fitted and the `Verdict` on them, with the fitter's figures beside these fields. Editing removes it. */
  fit: z
    .object({
      label: z.string().max(300),
      converged: z.boolean(),
      warnings: z.array(z.string().max(1000)).max(20),
      quality: z.enum(QUALITIES).optional(),
      finding: z.string().max(600).optional(),
      better: z.enum(FAMILIES.map(({ id }) => id)).optional(),
    })
    .catchall(z.number())
    .optional(),
  /** Why a model that the page made for a trace has no `fit`. */
  unfitted: z.enum(UNFITTED).optional(),
};

function checkModel(model: Model, context: z.RefinementCtx): void {
  if (!FAMILIES.some(({ id }) => id === model.family)) {
    const message = `Must be one of ${FAMILIES.map(({ id }) => id).join(', ')}.`;
    return context.addIssue({ code: 'custom', message, path: ['family'] });
  }
  if (model.carried && !fitsColumns(model.carried, model.columns?.length ?? 0)) {
    const message =
      "Must have a trait for each of the model's columns, in their order, and name no other column.";
    context.addIssue({ code: 'custom', message, path: ['carried'] });
  }
  for (const { path, message } of modelProblems(model)) {
    context.addIssue({ code: 'custom', message, path: ['params', ...path] });
  }
}

export const namedModelSchema = z.strictObject(modelFields).superRefine(checkModel);

const workspaceModel = z
  .strictObject({
    ...modelFields,
    id: wholeBetween(1, MOST_SEED),
    /** A place in the palette, which has a light and a dark version. */
    colour: wholeBetween(0, MOST_MODELS - 1),
    visible: z.boolean(),
    /** Put there by the page and not edited since, so it may make way when the trace changes. */
    provisional: z.boolean(),
    /** The page made it for the open trace and its parameters hold no choice of the user's, so it may be fitted anew. */
    follows: z.boolean().optional(),
  })
  .superRefine(checkModel);

const numbers = z.array(z.number()).max(MOST_LAGS + 1);
const curve = (binned: boolean) =>
  z.union([
    z.strictObject({ reason: z.string().max(300) }),
    z
      .strictObject({ x: numbers, y: numbers.min(1) })
      .refine(
        ({ x, y }) =>
          x.length === y.length + (binned ? 1 : 0) && x.every((at, i) => i === 0 || at > x[i - 1]),
      ),
  ]);
const pointsWithin = (low: number, high: number) => (outcome: z.infer<ReturnType<typeof curve>>) =>
  !('x' in outcome) || (outcome.x.length <= 200 && outcome.x.every((at) => at >= low && at <= high));

export const summarySchema = z.strictObject({
  count: wholeBetween(1, MOST_SEED),
  mean: z.number(),
  variance: z.number().min(0),
  min: z.number(),
  max: z.number(),
  whole: z.boolean(),
  quantity: quantitySchema,
  curves: z.strictObject({
    histogram: curve(true).refine(pointsWithin(-Infinity, Infinity)),
    acf: curve(false),
    spectrum: curve(true).refine(pointsWithin(1e-9, 0.5)),
    peakedness: curve(false).refine(pointsWithin(1e-110, 1e110)),
    dispersion: curve(false).refine(pointsWithin(1, 1e6)),
  }),
});

/** What the user asks, beside the models and the seed. Undo covers it. */
const inputsSchema = z.strictObject({
  lags: schemaOf(LAGS_INPUT),
  burstiness: z.strictObject(shapeOf(BURSTINESS_INPUTS)).optional(),
  /** Rates are per unit of time here and in `queue`, not per slot. */
  target: workspaceTargetSchema.optional(),
  queue: queueSettingsSchema
    .omit({ delay: true, loss: true })
    .extend({
      /** The traffic that the amounts among the settings were meant for. They do not follow to other traffic. */
      basis: z.string().max(200).optional(),
    })
    .optional(),
  /** The other classes of traffic at the queue's servers. Each names its model by its id. */
  beside: otherClassesSchema(wholeBetween(1, MOST_SEED)).optional(),
  /** What was asked of each calculator. */
  questions: z.partialRecord(z.enum(SHEET_IDS), questionSchema).optional(),
});

/** What the user looks at. It changes no answer, and undo leaves it alone. */
const viewSchema = z.strictObject({
  /** The view on show; Fit by default. */
  open: z.enum(['fit', 'burstiness', 'capacity', 'calculators']).optional(),
  /** The Fit view shows the ranking of the families in place of its charts. */
  ranking: z.boolean().optional(),
  /** A model's id. */
  selected: z.number().nullable(),
  pathLength: wholeBetween(10, LONGEST_PATH),
  /** The Fit view's charts that are on show beside its usual four. */
  charts: z.array(z.enum(CURVE_IDS)).max(CURVE_IDS.length).optional(),
  /** The charts whose vertical scale is switched from its usual one, between linear and logarithmic. */
  flipped: z.array(z.enum(CURVE_IDS)).max(CURVE_IDS.length),
  /** The Burstiness view's open section, the peakedness charts' axes, and the burst figure whose density is drawn. */
  section: z.enum(SECTION_IDS).optional(),
  linearPeakedness: z.boolean().optional(),
  burstDensity: z.enum(BURST_FIGURES).optional(),
  /** The Capacity view's open tab. */
  capacity: z.enum(['answer', 'growth', 'plan', 'queues']).optional(),
  /** The open queue under that view's "More", and the overflow chart's formulas and axis. */
  experiment: z.enum(EXPERIMENT_IDS).optional(),
  overflowFormulas: z.string().max(40).optional(),
  linearOverflow: z.boolean().optional(),
  /** The Calculators view's open sheet. */
  calculator: z.enum(SHEET_IDS).optional(),
  /** The input along the horizontal axis of each calculator's chart. */
  varied: z.partialRecord(z.enum(SHEET_IDS), z.string().max(40)).optional(),
});

export const documentSchema = z
  .strictObject({
    models: listOf(workspaceModel, 0, MOST_MODELS, 'models'),
    seed: schemaOf(SEED_INPUT),
    inputs: inputsSchema,
    view: viewSchema,
    /** A trace's summary curves, standing in for a trace that is not here. */
    summary: summarySchema.nullable(),
  })
  .refine(({ models }) => new Set(models.map(({ id }) => id)).size === models.length, {
    error: 'Two models have the same id.',
    path: ['models'],
  })
  .refine(
    ({ models, inputs }) =>
      (inputs.beside ?? []).every(({ model }) => !model || models.some(({ id }) => id === model)),
    {
      error: 'A class of traffic names a model that is not there.',
      path: ['inputs', 'beside'],
    },
  );

export type NamedModel = z.infer<typeof namedModelSchema>;
export type WorkspaceModel = z.infer<typeof workspaceModel>;
/** The workspace without its trace: what a link carries. */
export type Document = z.infer<typeof documentSchema>;

export const EMPTY_DOCUMENT: Document = {
  models: [],
  seed: DEFAULT_SEED,
  inputs: { lags: DEFAULT_LAGS },
  view: { selected: null, pathLength: 300, flipped: [] },
  summary: null,
};
