/** Work that can be shared among threads. Each job takes what all its items share, and one item. */
import { replicate } from '../../core/queue/experiments.ts';
import type { Subject } from '../../core/queue/feed.ts';
import type { ExperimentId } from '../../core/queue/settings.ts';
import type { Setup } from '../../core/queue/setup.ts';

export const JOBS = {
  replicate: ({ id, subject, setup }: { id: ExperimentId; subject: Subject; setup: Setup }, index: number) =>
    replicate(id, subject, setup, index),
};

export interface Order {
  item: unknown;
}

export type Reply = { result: unknown } | { problem: string };
