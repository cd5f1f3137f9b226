/** Everything that the page asks of a worker: calls to the api, on traces that stay here. */
import type { CalcTraffic } from '../api/calc.ts';
import { exampleText } from '../api/example-traces.ts';
import type { measureModel } from '../api/measure.ts';
import {
  cycleToFollow,
  fitCandidates,
  fitTargetOf,
  generateValues,
  namesOfKinds,
  starterModel,
} from '../api/models.ts';
import type { NeedOptions } from '../api/need.ts';
import { modelCurves, overview, pullAutocorrelation, windowOf } from '../api/overview.ts';
import { previewTrace, readRows, takeSample } from '../api/read.ts';
import { readingFigures } from '../api/reading-figures.ts';
import type { PartCall, Run } from '../api/run.ts';
import type { ExportOptions } from '../api/types.ts';
import type { Progress } from '../core/base/progress.ts';
import type { Quantity } from '../core/base/quantity.ts';
import type { Amounts } from '../core/calculators/calculator.ts';
import type { CalculatorId, Question } from '../core/calculators/question.ts';
import type { SectionOptions } from '../core/measure/burstiness/sections.ts';
import type { Carried } from '../core/models/carried/schema.ts';
import type { Extent } from '../core/models/model-forms.ts';
import type { FitRequest, Model } from '../core/models/model.ts';
import type { TraceOrModel } from '../core/models/trace-or-model.ts';
import { blobSource } from '../core/read/byte-source.ts';
import type { ReadOptions } from '../core/read/reading.ts';
import type { Omission } from '../core/trace/omitted.ts';
import type { SampleOptions } from '../core/trace/sample.ts';
import { pack, sampleOf, timelineFor, type SampleRef } from './trace-store.ts';

/** One of the files that a trace is read from. */
export interface NamedBlob {
  name: string;
  blob: Blob;
}

const sourcesOf = (files: NamedBlob[]) => files.map(({ blob, name }) => blobSource(blob, name));

function slotsLeftOut(omitted: Omission[] = []) {
  const counts = { unknown: 0, closed: 0 };
  for (const { kind, slots } of omitted) counts[kind] += slots;
  return counts;
}

/** Each report is a message to the page, so only whole percents are passed on. */
function throttleProgress(report?: Progress): Run {
  let last = 0;
  return { progress: (fraction) => Math.abs(fraction - last) >= 0.01 && report?.((last = fraction)) };
}

const resolved = async (source: TraceOrModel<SampleRef>): Promise<TraceOrModel> =>
  'trace' in source ? { trace: await sampleOf(source.trace) } : source;

const exported = async (source: TraceOrModel<SampleRef>) =>
  'trace' in source ? sampleOf(source.trace) : source.model;

const offered = async ({ source, seed }: CalcTraffic<SampleRef>) => ({
  source: await resolved(source),
  seed,
});

// These are downloaded when they are first needed, so that the first chart does not wait for them.
const calc = () => import('../api/calc.ts');
const exportPreview = () => import('../api/export-preview.ts');
const fit = () => import('../api/fit.ts');
const generate = () => import('../api/generate.ts');
const measure = () => import('../api/measure.ts');
const sketch = () => import('../api/sketch.ts');
const parts = () => import('../api/parts.ts');
const sizingParts = () => import('../api/sizing-parts.ts');

/** Loads only as much as the part needs. */
async function runPart({ part, source, args }: PartCall): Promise<unknown> {
  const { SIZING_PARTS } = await sizingParts();
  if (!Object.hasOwn(SIZING_PARTS, part)) return (await parts()).inline.runNow({ part, source, args });
  return (SIZING_PARTS[part as keyof typeof SIZING_PARTS] as (...all: unknown[]) => unknown)(source, ...args);
}

/** The values in the thumbnail of a candidate's path. */
const THUMBNAIL_LENGTH = 300;

export const tasks = {
  /** One part of `rank`, `size` or `queue`. */
  async part({ source, ...call }: PartCall<SampleRef>) {
    return runPart({
      ...call,
      source: source === 'poisson' ? source : await resolved(source),
    });
  },

  async describe(source: TraceOrModel<SampleRef>) {
    const [{ describeTraffic, describeService }, traffic] = [
      (await sizingParts()).SIZING_PARTS,
      await resolved(source),
    ];
    return { ...describeTraffic(traffic, {}), service: describeService(traffic) };
  },

  /** All parts on this worker, for a draft. */
  need: async (source: TraceOrModel<SampleRef>, options: NeedOptions) =>
    (await import('../api/need.ts')).need(await resolved(source), options, {
      runner: { count: 1, run: runPart },
    }),

  preview: (files: NamedBlob[], options: ReadOptions) => previewTrace(sourcesOf(files), options),

  async read(files: NamedBlob[], options: ReadOptions, choice: SampleOptions, progress: Progress) {
    const { trace, ...facts } = await readRows(sourcesOf(files), options, choice, throttleProgress(progress));
    return { ...facts, packed: await pack(trace) };
  },

  /** Reads the files in some way, and keeps nothing but a few figures. The trace that this worker holds stays. */
  async tryReading(files: NamedBlob[], options: ReadOptions, choice: SampleOptions) {
    const { trace, source } = await readRows(sourcesOf(files), options, choice);
    const { quantity } = fitTargetOf(takeSample(trace, { unit: source.unit, ...choice }));
    return readingFigures(source, quantity, choice.sum);
  },

  example: (id: Parameters<typeof exampleText>[0]) => new Blob([exampleText(id)]),
  async measure(ref: SampleRef) {
    const sample = await sampleOf(ref);
    return { ...overview(sample), leftOut: slotsLeftOut(sample.omitted) };
  },
  windowOf: async (ref: SampleRef, stretch: [number, number]) =>
    windowOf(await sampleOf(ref), ref.choice, stretch),
  timeline: async (ref: SampleRef) => (await timelineFor(ref)).outline,
  timelineDetail: async (ref: SampleRef, from: number, to: number, most: number) =>
    (await timelineFor(ref)).detail(from, to, most),
  curves: modelCurves,
  pull: pullAutocorrelation,

  measureReference: async (
    source: TraceOrModel<SampleRef>,
    options: SectionOptions,
    seed: number,
    progress: Progress,
  ) => (await measure()).measureReference(await resolved(source), options, seed, throttleProgress(progress)),
  measureCompared: async (ref: SampleRef, extent: Extent, options: SectionOptions, progress: Progress) =>
    (await measure()).measureCompared(await sampleOf(ref), extent, options, throttleProgress(progress)),
  measureModel: async (...request: Parameters<typeof measureModel>) =>
    (await measure()).measureModel(...request),

  starter: async (family: string, quantity: Quantity, ref: SampleRef | null) =>
    starterModel(ref && (await sampleOf(ref)), family, quantity),

  cycle: async (ref: SampleRef) => cycleToFollow(await sampleOf(ref)),

  namesOfKinds: async (ref: SampleRef, carried: Carried) => namesOfKinds(await sampleOf(ref), carried),

  outline: async (ref: SampleRef) => (await import('../api/outline.ts')).outline(await sampleOf(ref)),
  suggestions: async (ref: SampleRef) => (await sketch()).suggestions(await sampleOf(ref)),
  sketch: async (family: string, quantity: Quantity, ref: SampleRef | null, seed: number) =>
    (await sketch()).sketch(ref && (await sampleOf(ref)), family, quantity, seed),

  async fit(
    family: string,
    ref: SampleRef,
    request: FitRequest & { seed: number; draft?: boolean },
    progress: Progress,
  ) {
    const candidates = fitCandidates(await sampleOf(ref), family, request, throttleProgress(progress));
    return candidates.map(({ name: _, ...model }) => ({
      model,
      path: [...generateValues(model, THUMBNAIL_LENGTH, request.seed)],
    }));
  },

  intensity: async (model: Model, ref: SampleRef, seed: number) =>
    (await fit()).inferIntensity(await sampleOf(ref), model, seed),
  aggregation: async (params: unknown, ref: SampleRef, load: number, seed: number, progress: Progress) =>
    (await fit()).matchQueue(await sampleOf(ref), params, load, seed, throttleProgress(progress)),

  withTraffic: async (traffic: CalcTraffic<SampleRef>, id: CalculatorId, question: Question) =>
    (await calc()).withTraffic(await offered(traffic), id, question),
  checkAnswer: async (
    traffic: CalcTraffic<SampleRef>,
    id: CalculatorId,
    question: Question,
    values: Amounts,
    progress: Progress,
  ) => (await calc()).checkAnswer(await offered(traffic), id, question, values, throttleProgress(progress)),
  meanService: async (source: TraceOrModel<SampleRef>, service: string | number) =>
    (await calc()).meanService(await resolved(source), service),
  staffingStart: async (traffic: CalcTraffic<SampleRef>) =>
    (await calc()).staffingStart(await offered(traffic)),
  staffingTable: async (traffic: CalcTraffic<SampleRef>, values: Amounts) =>
    (await calc()).staffingTable(await offered(traffic), values),
  checkStaffingTable: async (traffic: CalcTraffic<SampleRef>, values: Amounts, progress: Progress) =>
    (await calc()).checkStaffingTable(await offered(traffic), values, throttleProgress(progress)),

  exportStart: async (source: TraceOrModel<SampleRef>, trace: SampleRef | null) =>
    (await exportPreview()).exportStart(await exported(source), trace && (await sampleOf(trace))),
  previewExport: async (source: TraceOrModel<SampleRef>, options: ExportOptions) =>
    (await exportPreview()).previewExport(await exported(source), options),
  likeness: async (
    source: TraceOrModel<SampleRef>,
    trace: SampleRef,
    options: ExportOptions,
    goal?: NeedOptions,
  ) =>
    (await import('../api/likeness.ts')).likeness(
      await exported(source),
      await sampleOf(trace),
      options,
      goal,
    ),

  async write(source: TraceOrModel<SampleRef>, options: ExportOptions, progress?: Progress) {
    const notes: string[] = [];
    const { pieces } = (await generate()).generate(
      await exported(source),
      { ...options, onNote: (note) => notes.push(note) },
      throttleProgress(progress),
    );
    // Each piece becomes a Blob at once, which lets the browser move it out of memory.
    return {
      file: new Blob(Array.from(pieces, (piece) => new Blob([piece as string | Uint8Array<ArrayBuffer>]))),
      notes,
    };
  },
};

export type Task = typeof tasks;
export type Candidate = Awaited<ReturnType<Task['fit']>>[number];
