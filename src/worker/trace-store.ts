import { takeSample } from '../api/read.ts';
import { uniqueId } from '../core/base/unique-id.ts';
import type { Sample, SampleOptions } from '../core/trace/sample.ts';
import type { Trace } from '../core/trace/trace.ts';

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
  choice: SampleOptions;
  /** The open doubts about the file, for answers and fitted models to repeat. */
  assumed: string[];
}

let held: { id: string; trace: Trace } | undefined;
let chosen: { key: string; sample: Sample } | undefined;

/** Replaces each leaf of one class, however deep, and keeps the rest of the shape. */
async function replaceLeaves<Leaf>(
  value: unknown,
  kind: abstract new (...args: never[]) => Leaf,
  replace: (leaf: Leaf) => unknown,
): Promise<unknown> {
  if (value instanceof kind) return replace(value);
  if (typeof value !== 'object' || value === null) return value;
  const inner = await Promise.all(Object.values(value).map((each) => replaceLeaves(each, kind, replace)));
  return Array.isArray(value)
    ? inner
    : Object.fromEntries(Object.keys(value).map((key, i) => [key, inner[i]]));
}

export async function pack(trace: Trace): Promise<PackedTrace> {
  const { id } = (held = { id: uniqueId(), trace });
  const content = await replaceLeaves(
    trace,
    Float64Array,
    (column) => new Blob([column as Float64Array<ArrayBuffer>]),
  );
  return { id, content: content as Packed<Trace> };
}

async function unpack(content: Packed<Trace>): Promise<Trace> {
  return (await replaceLeaves(
    content,
    Blob,
    async (blob) => new Float64Array(await blob.arrayBuffer()),
  )) as Trace;
}

async function traceOf({ id, content }: PackedTrace): Promise<Trace> {
  if (held?.id !== id) held = { id, trace: await unpack(content) };
  return held.trace;
}

/** The latest is kept, and with it whatever the api has computed from it. */
export async function sampleOf({ packed, choice, assumed }: SampleRef): Promise<Sample> {
  const key = JSON.stringify([packed.id, choice, assumed]);
  if (chosen?.key !== key)
    chosen = { key, sample: { ...takeSample(await traceOf(packed), choice), assumed } };
  return chosen.sample;
}
