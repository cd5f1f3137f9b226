import { modelTarget } from '../../core/measure/summary.ts';
import type { Measured } from '../../core/measure/measures.ts';
import { takeSample, type Choice } from '../../core/trace/sample.ts';
import type { Trace } from '../../core/trace/trace.ts';
import { uniqueId } from '../unique-id.ts';

/** A value with a Blob in place of each column. */
type Packed<T> = T extends Float64Array ? Blob : T extends object ? { [K in keyof T]: Packed<T[K]> } : T;

/**
 * A parsed trace that the page can hold and pass on without touching its numbers: a Blob is only a handle.
 * Any worker can therefore take any job, and cancelling a job by ending its worker loses nothing.
 */
export interface PackedTrace {
  id: string;
  content: Packed<Trace>;
}

export interface SampleRef {
  packed: PackedTrace;
  choice: Choice;
}

let held: { id: string; trace: Trace } | undefined;
let chosen: { key: string; target: Measured; notes: string[] } | undefined;

const toBlob = (column: Float64Array) => new Blob([column as Float64Array<ArrayBuffer>]);
const fromBlob = async (blob: Blob) => new Float64Array(await blob.arrayBuffer());

export function pack(trace: Trace): PackedTrace {
  held = { id: uniqueId(), trace };
  if (trace.kind === 'series') return { id: held.id, content: { ...trace, values: toBlob(trace.values) } };
  const { times, gaps, sizes, columns } = trace;
  const content = {
    ...trace,
    times: toBlob(times),
    gaps: gaps && toBlob(gaps),
    sizes: sizes && toBlob(sizes),
    columns: columns.map((column) => ({ ...column, values: toBlob(column.values) })),
  };
  return { id: held.id, content };
}

async function unpack(content: Packed<Trace>): Promise<Trace> {
  if (content.kind === 'series') return { ...content, values: await fromBlob(content.values) };
  const { times, gaps, sizes, columns } = content;
  return {
    ...content,
    times: await fromBlob(times),
    gaps: gaps && (await fromBlob(gaps)),
    sizes: sizes && (await fromBlob(sizes)),
    columns: await Promise.all(
      columns.map(async (column) => ({ ...column, values: await fromBlob(column.values) })),
    ),
  };
}

export async function traceOf({ id, content }: PackedTrace): Promise<Trace> {
  if (held?.id !== id) held = { id, trace: await unpack(content) };
  return held.trace;
}

export async function targetOf({
  packed,
  choice,
}: SampleRef): Promise<{ target: Measured; notes: string[] }> {
  const key = JSON.stringify([packed.id, choice]);
  if (chosen?.key !== key) {
    const sample = takeSample(await traceOf(packed), choice);
    chosen = { key, target: modelTarget(sample), notes: sample.notes };
  }
  return chosen;
}
