/** Checks what callers pass, since JavaScript callers have no compiler to do it. */
import { z } from 'zod';
import { assumption } from '../api/read.ts';
import { quote } from '../core/base/format.ts';
import { InputError } from '../core/base/input-error.ts';
import { shapeOf, type Inputs, type ValuesOf } from '../core/base/inputs.ts';
import type { Quantity } from '../core/base/quantity.ts';
import { namedModelSchema, type NamedModel } from '../core/document/schema.ts';
import { validate } from '../core/document/versions.ts';
import type { TraceOrModel } from '../core/models/trace-or-model.ts';
import type { Sample } from '../core/trace/sample.ts';

const BARE: Quantity = { of: 'values', unit: '', slot: null };

const COLUMNS = z
  .array(z.object({ name: z.string().min(1), unit: z.string(), values: z.instanceof(Float64Array) }))
  .optional();

const INDICES = { name: z.string(), values: z.instanceof(Float64Array) };
const CODED = z.object({ ...INDICES, names: z.array(z.string()) }).optional();

const DETAILS = z
  .object({
    durations: z
      .object({
        name: z.string(),
        values: z.instanceof(Float64Array),
        unitAssumed: z.boolean().optional(),
        perSecond: z.number().positive().optional(),
      })
      .optional(),
    sources: CODED,
    destinations: CODED,
    paths: CODED,
    models: CODED,
    methods: CODED,
    blocks: z
      .object({ ...INDICES, ids: z.instanceof(Float64Array), starts: z.instanceof(Float64Array) })
      .optional(),
    numbers: COLUMNS,
    unread: z.array(z.string()).optional(),
  })
  .optional();

const TIMES = z
  .instanceof(Float64Array)
  .refine(
    (times) => times.every((time, i) => Number.isFinite(time) && time >= (times[i - 1] ?? time)),
    'Must be finite and ascending.',
  )
  .optional();

/** What was assumed when a trace was read. Other data has none. */
const READING = z.object({
  source: z.object({
    notes: z.array(z.string()),
    doubts: z.array(z.object({ question: z.string(), chosen: z.string() })).default([]),
  }),
  omitted: z
    .array(z.object({ before: z.int().min(0), slots: z.int().min(1), kind: z.enum(['unknown', 'closed']) }))
    .optional(),
  clock: z
    .object({
      start: z.number().nullable(),
      lacks: z.enum(['date', 'year']).optional(),
      spliced: z.boolean().optional(),
      zone: z.string().nullable(),
      resolution: z.number().nullable(),
    })
    .optional(),
});

/** Unknown options are refused, so that a misspelt one does not pass for its default. */
export function checkOptions<I extends Inputs, More extends z.ZodRawShape = Record<never, never>>(
  options: unknown,
  inputs: I,
  more?: More,
) {
  const schema = z.strictObject({ ...shapeOf(inputs), ...more });
  return validate(options, schema, 'options object') as ValuesOf<I> & z.infer<z.ZodObject<More>>;
}

export function checkModel(model: unknown): NamedModel {
  return validate(model, namedModelSchema, 'model');
}

export function checkData(data: unknown): Sample {
  if (isList(data)) return { values: finiteValues(data), quantity: { ...BARE }, notes: [] };
  if (typeof data === 'object' && data && 'values' in data && isList(data.values) && 'quantity' in data) {
    const quantity = validate(data.quantity, namedModelSchema.shape.quantity, 'quantity');
    const times = validate('times' in data ? data.times : undefined, TIMES, 'list of times');
    const columns = validate('columns' in data ? data.columns : undefined, COLUMNS, 'list of columns');
    const details = validate('details' in data ? data.details : undefined, DETAILS, 'set of details');
    const { source, omitted, clock } = READING.safeParse(data).data ?? {};
    const { notes = [], doubts = [] } = source ?? {};
    return {
      values: finiteValues(data.values),
      quantity,
      notes,
      columns,
      times,
      details,
      slotGiven: quantity.slot !== null && !('slotChosen' in data && data.slotChosen === true),
      omitted,
      clock,
      assumed: doubts.map(assumption),
    };
  }
  throw new InputError(
    data instanceof Promise
      ? 'The data is a promise. Await it first.'
      : 'The data must be an array of numbers, or a trace with its values and quantity.',
  );
}

export function checkSource(data: unknown): TraceOrModel {
  const isModel = typeof data === 'object' && data !== null && 'family' in data;
  return isModel ? { model: checkModel(data) } : { trace: checkData(data) };
}

/** What has no values is taken for a model, so that a faulty model gets a model's error. */
export function checkExported(data: unknown): NamedModel | Sample {
  const isData =
    isList(data) || (typeof data === 'object' && data !== null && 'values' in data && !('family' in data));
  return isData ? checkData(data) : checkModel(data);
}

export function checkContent(data: unknown): Blob {
  if (data instanceof Blob) return data;
  if (typeof data === 'string') return new Blob([data]);
  if (!(data instanceof Uint8Array))
    throw new InputError("The data must be a file's content: a Blob, a Uint8Array or a string.");
  // A Blob cannot be made from shared memory.
  return new Blob([
    data.buffer instanceof ArrayBuffer ? (data as Uint8Array<ArrayBuffer>) : new Uint8Array(data),
  ]);
}

function isList(data: unknown): data is ArrayLike<unknown> {
  return typeof data === 'object' && data !== null && 'length' in data && Number.isInteger(data.length);
}

function finiteValues(list: ArrayLike<unknown>): Float64Array {
  for (let i = 0; i < list.length; i++) {
    const value = list[i];
    if (Number.isFinite(value)) continue;
    const found = typeof value === 'number' ? value : `${quote(String(value))} (${typeof value})`;
    throw new InputError(`The value at index ${i} must be a finite number, not ${found}.`);
  }
  return list instanceof Float64Array ? list : Float64Array.from(list as ArrayLike<number>);
}
