/** Work that can be shared among threads. Each job takes what all its items share, and one item. */
import type { Measured } from '../../core/measure/measures.ts';
import { replicate } from '../../core/queue/experiments.ts';
import type { Subject } from '../../core/queue/feed.ts';
import type { ExperimentId } from '../../core/queue/settings.ts';
import type { Setup } from '../../core/queue/setup.ts';
import { runStep, type Step } from '../../core/select/search.ts';
import type { SearchOptions } from '../../core/select/yardstick.ts';

export const JOBS = {
  replicate: ({ id, subject, setup }: { id: ExperimentId; subject: Subject; setup: Setup }, index: number) =>
    replicate(id, subject, setup, index),
  search: ({ target, options }: { target: Measured; options: SearchOptions }, step: Step) =>
    runStep(target, options, step),
};

export interface Order {
  item: unknown;
}

export type Reply = { result: unknown } | { problem: string };
