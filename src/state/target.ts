/** The workspace's one target, which every answer, the report and the link share. */
import { useMemo } from 'react';
import type { Document } from '../core/document/schema.ts';
import {
  resolveTarget,
  WORKSPACE_TARGET_INPUTS,
  type GivenTarget,
} from '../core/planning/workspace-target.ts';
import { storedAmounts } from './amounts.ts';
import { useTraffic, type Described } from './traffic.ts';
import { editInputs, useWorkspace } from './workspace.ts';

const STORED = storedAmounts<GivenTarget>(WORKSPACE_TARGET_INPUTS, ['goal', 'service', 'haveServers']);

export const targetFor = ({ traffic, facts }: Described, stored: Document['inputs']['target']) =>
  resolveTarget(traffic, STORED.read(traffic, stored), facts);

/** The target with the traffic that gives it its units; null until that is known. */
export function currentTarget() {
  const described = useTraffic.getState().results.only;
  const { target } = useWorkspace.getState().document.inputs;
  return described ? { ...described, target: targetFor(described, target) } : null;
}

export type Asked = NonNullable<ReturnType<typeof currentTarget>>;

export function useTarget(): Asked | null {
  const described = useTraffic(({ results }) => results.only);
  const stored = useWorkspace(({ document }) => document.inputs.target);
  return useMemo(
    () => (described ? { ...described, target: targetFor(described, stored) } : null),
    [described, stored],
  );
}

/** An undefined value is assumed again. Other inputs can change in the same step. */
export function editTarget(change: GivenTarget, alongside: Partial<Document['inputs']> = {}): void {
  const asked = currentTarget();
  if (asked)
    editInputs({
      ...alongside,
      target: STORED.changed(asked.traffic, useWorkspace.getState().document.inputs.target, change),
    });
}
