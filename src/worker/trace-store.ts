import { takeSample } from '../api/read.ts';
import { timelineOf, type Timeline } from '../api/timeline.ts';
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

/**
 * Holds the latest value, and the one before it for as long as the garbage collector leaves it. Jobs on two traces
 * that are compared can then take turns, while a trace that is no longer used does not stay in memory.
 */
class Recent<Value extends object> {
  private latest?: { key: string; value: Value };
  private before?: { key: string; value: WeakRef<Value> };

  keep(key: string, value: Value): Value {
    const { latest } = this;
    if (latest && latest.key !== key) this.before = { key: latest.key, value: new WeakRef(latest.value) };
    this.latest = { key, value };
    return value;
  }

  async get(key: string, make: () => Promise<Value>): Promise<Value> {
    if (this.latest?.key === key) return this.latest.value;
    const kept = this.before?.key === key ? this.before.value.deref() : undefined;
    return this.keep(key, kept ?? (await make()));
  }
}

const traces = new Recent<Trace>();
const samples = new Recent<Sample>();
let drawn: { key: string; timeline: Timeline } | undefined;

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
  const id = uniqueId();
  traces.keep(id, trace);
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

const traceOf = ({ id, content }: PackedTrace) => traces.get(id, () => unpack(content));

/** A recent sample is kept, and with it whatever the api has computed from it. */
export async function sampleOf({ packed, choice, assumed }: SampleRef): Promise<Sample> {
  const key = JSON.stringify([packed.id, choice, assumed]);
  return samples.get(key, async () => ({ ...takeSample(await traceOf(packed), choice), assumed }));
}

/** The latest is kept. A new window leaves it as it is. */
export async function timelineFor({ packed, choice }: SampleRef): Promise<Timeline> {
  const key = JSON.stringify([packed.id, { ...choice, from: undefined, to: undefined }]);
  if (drawn?.key !== key) drawn = { key, timeline: timelineOf(await traceOf(packed), choice) };
  return drawn.timeline;
}
