import type { Progress } from '../core/base/progress.ts';
import type { Quantity } from '../core/base/quantity.ts';
import { fitRecord } from '../core/document/model-file.ts';
import { LONGEST_PATH, type NamedModel } from '../core/document/schema.ts';
import { envelope, summarise } from '../core/measure/summary.ts';
import { modelCurves } from '../core/models/curves.ts';
import { fitFamily, simulate, type FitRequest } from '../core/models/model.ts';
import { familyOf } from '../core/models/registry.ts';
import { significant } from '../core/numeric/grid.ts';
import { blobSource } from '../core/read/byte-source.ts';
import { previewTrace, readTrace } from '../core/read/read-trace.ts';
import type { ReadOptions } from '../core/read/reading.ts';
import type { SampleOptions } from '../core/trace/sample.ts';
import { exampleText } from './example-traces.ts';
import { onDemand } from './on-demand.ts';
import { throttleProgress } from './throttle-progress.ts';
import { pack, targetOf, type SampleRef } from './trace-store.ts';

/** Everything that the page asks of a worker. */
export const tasks = {
  curves: modelCurves,

  preview: (file: Blob, name: string, options: ReadOptions) => previewTrace(blobSource(file, name), options),

  async read(file: Blob, name: string, options: ReadOptions, choice: SampleOptions, progress: Progress) {
    const { trace, source, preview } = await readTrace(
      blobSource(file, name),
      options,
      throttleProgress(progress),
      choice,
    );
    return {
      packed: await pack(trace),
      binned: trace.kind === 'series' && trace.binned !== undefined,
      source,
      preview,
    };
  },

  async measure(ref: SampleRef) {
    const { target, notes } = await targetOf(ref);
    const head = [...target.values.subarray(0, LONGEST_PATH)];
    return { summary: summarise(target), head, envelope: envelope(target.values, 240), notes };
  },

  async starter(family: string, quantity: Quantity, ref: SampleRef | null): Promise<NamedModel> {
    const { target = null, columns } = ref ? await targetOf(ref) : {};
    return {
      name: familyOf(family).label,
      family,
      quantity,
      params: familyOf(family).starter(quantity, target),
      columns,
      traceLength: target?.count,
    };
  },

  async fit(family: string, ref: SampleRef, request: FitRequest & { seed: number }, progress: Progress) {
    const { target, columns } = await targetOf(ref);
    return fitFamily(family, target, request, throttleProgress(progress)).map((fit) => {
      const model = {
        family,
        quantity: target.quantity,
        params: fit.params,
        columns,
        traceLength: target.count,
        fit: fitRecord(fit),
      };
      return { model, path: [...simulate(model, 300, request.seed)] };
    });
  },

  async modelBase(ref: SampleRef) {
    const { target, columns } = await targetOf(ref);
    return { quantity: target.quantity, columns, traceLength: target.count };
  },

  /** The window of the trace that holds a stretch of the sample's values. */
  async windowOf(ref: SampleRef, stretch: [number, number]): Promise<SampleOptions> {
    const { target, times } = await targetOf(ref);
    const { slot } = target.quantity;
    const { from: start = 0, sum = 1, to: end } = ref.choice;
    const place = (index: number) => (slot === null ? (times?.[index * sum] ?? index * sum) : index * slot);
    const [from, to] = stretch.map((index) => significant(start + place(index), 12));
    return { from, to: stretch[1] < target.count ? to : end };
  },

  ...onDemand(() => import('./select.ts'), 'searchStep', 'intensity', 'aggregation'),
  ...onDemand(() => import('./burstiness.ts'), 'leadBurstiness', 'modelSection'),
  ...onDemand(() => import('./write.ts'), 'write'),
  ...onDemand(() => import('./queue.ts'), 'queueTraffic', 'queueRun', 'queueAssessment', 'sizingSentence'),
  ...onDemand(
    () => import('./calculators.ts'),
    'takeFor',
    'checkAnswer',
    'staffingTable',
    'checkStaffingTable',
  ),

  example: (id: Parameters<typeof exampleText>[0]) => new Blob([exampleText(id)]),
};

export type Task = typeof tasks;
export type Candidate = Awaited<ReturnType<Task['fit']>>[number];
