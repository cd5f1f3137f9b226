/** Gathers what the timeline shows beside the trace: its window, and what the answers say about it. */
import { useMemo } from 'react';
import type { Outline } from '../../api/timeline.ts';
import type { Burst } from '../../api/types.ts';
import { unitOf, type Unit } from '../../core/base/amounts.ts';
import type { Quantity } from '../../core/base/quantity.ts';
import { traceNeed } from '../../state/needs.ts';
import { planning } from '../../state/plans.ts';
import { useTarget } from '../../state/target.ts';
import type { Stretch } from '../../state/timeline.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { stretchOf } from './stretches.ts';

/** Places and rates are in the outline's units. */
export interface Picture {
  outline: Outline;
  /** Of the whole file. */
  length: number;
  /** The trace and, while a plan is on show, the time ahead. */
  bounds: Stretch;
  window: Stretch | null;
  unit: Unit;
  /** The capacity that is needed, where it is a rate of what is drawn. */
  need: number | null;
  bursts: { stretch: Stretch; burst: Burst }[];
  fan: { stretch: Stretch; low: number; median: number; high: number }[];
}

const sameThing = (a: Quantity, b: Quantity) =>
  a.unit === b.unit && (a.of === 'count') === (b.of === 'count') && (a.slot === null) === (b.slot === null);

export function usePicture(outline: Outline | undefined): Picture | null {
  const choice = useWorkspace(({ trace }) => trace?.choice);
  const source = useWorkspace(({ trace }) => trace?.analysis?.source);
  const planOpen = useWorkspace(
    ({ document: { view } }) => view.open === 'capacity' && view.capacity === 'plan',
  );
  const need = traceNeed.useStore(({ results }) => results.only);
  const plan = planning.useStore(({ results }) => (planOpen ? results.only : undefined));
  const asked = useTarget();
  return useMemo(() => {
    if (!outline || !choice) return null;
    const { whole, grain, placesPerTime, traffic } = outline;
    const length = Math.max(whole.to, (outline.timed && source?.duration) || 0);
    const window = stretchOf(choice, outline, length);
    // An answer counts its time from the first slot of the window.
    const from = window?.[0] ?? 0;
    const origin = grain > 0 && whole.from === 0 ? Math.ceil(from / grain - 1e-9) * grain : from;
    const place = (time: number) => origin + time * placesPerTime;

    const alike = asked && sameThing(asked.traffic.quantity, traffic.quantity) ? asked : null;
    const scale = alike?.traffic ?? traffic;
    const slot = scale.quantity.slot ?? 1;
    const { name, factor } = unitOf('perSlot', scale);
    const ofRates = alike?.target.goal === 'wait' ? null : alike;
    const periods =
      !ofRates || plan?.unit !== 'perSlot'
        ? []
        : plan.schedule.length > 0
          ? plan.schedule
          : [{ ...plan, start: 0 }];
    const fan = periods.map(({ start, low, median, capacity }) => {
      const [begin, lasts] = [(plan?.start ?? 0) + start, plan?.every ?? plan?.horizon ?? 0];
      const stretch: Stretch = [place(begin), place(begin + lasts)];
      return { stretch, low: low / slot, median: median / slot, high: capacity / slot };
    });
    return {
      outline,
      length,
      bounds: [0, Math.max(length, fan.at(-1)?.stretch[1] ?? 0)],
      window,
      unit: { name, factor: factor * slot },
      // What more users would need says nothing about the traffic that is drawn.
      need: ofRates?.target.growth === 1 && need?.value && !need.servers ? need.value / slot : null,
      bursts: (need?.bursts ?? []).map((burst) => ({ stretch: [place(burst.from), place(burst.to)], burst })),
      fan,
    };
  }, [outline, choice, source, need, plan, asked]);
}
