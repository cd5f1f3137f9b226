/** A part depends on nothing but its arguments, so none needs doing twice. */
import type { PartCall, WorkerRunner } from '../../api/run.ts';
import { memo } from '../../core/numeric/memo.ts';

/** Enough for each experiment on several traffics, at a few kB for each run. */
const MOST_GROUPS = 150;

/** A group is the parts that differ only in their numbers, such as the runs of a simulation. Keys are JSON, so no Blob is held. */
const groups = memo<Map<string, Promise<unknown>>>(MOST_GROUPS);

function placeOf({ part, source, args }: PartCall) {
  const shared = args.map((each) => (typeof each === 'number' ? 0 : each));
  const key = args.filter((each) => typeof each === 'number').join();
  return { group: groups([part, source, shared], () => new Map()), key };
}

/**
 * A runner that repeats no recent part, whichever job asked for it. Going on with a stopped simulation, coming back to
 * a target, and showing one answer in two places then cost nothing.
 */
export function remembering(runner: WorkerRunner): WorkerRunner {
  async function run(call: PartCall, alone: boolean): Promise<unknown> {
    const { group, key } = placeOf(call);
    const begun = group.get(key);
    // The job that began it may have been cancelled, which says nothing about this one.
    if (begun) return begun.catch(() => run(call, alone));
    const result = runner.run(call, alone).catch((error: unknown) => {
      group.delete(key);
      throw error;
    });
    group.set(key, result);
    return result;
  }
  return { count: runner.count, run };
}
