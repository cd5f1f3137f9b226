/** Work that can be shared among threads. Each job takes what all its items share, and one item. */
import type { Measured } from '../../core/measure/measures.ts';
import { replicate } from '../../core/queue/experiments.ts';
import type { Subject } from '../../core/queue/queue-input.ts';
import type { ResolvedSettings } from '../../core/queue/resolved-settings.ts';
import type { ExperimentId } from '../../core/queue/settings.ts';
import type { SearchOptions } from '../../core/ranking/scoring-context.ts';
import { runStep, type SearchStep } from '../../core/ranking/search.ts';

export const JOBS = {
  replicate: (
    { id, subject, setup }: { id: ExperimentId; subject: Subject; setup: ResolvedSettings },
    index: number,
  ) => replicate(id, subject, setup, index),
  search: ({ target, options }: { target: Measured; options: SearchOptions }, step: SearchStep) =>
    runStep(target, options, step),
};

export interface Order {
  item: unknown;
}

export type Reply = { result: unknown } | { problem: string };
