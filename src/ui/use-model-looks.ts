import { useMemo } from 'react';
import type { WorkspaceModel } from '../core/document/schema.ts';
import { useWorkspace } from '../state/workspace.ts';

export type ModelLook = Pick<WorkspaceModel, 'id' | 'name' | 'colour'>;

/** Each model's name and colour. The list stays the same object while only parameters change. */
export function useModelLooks(): ModelLook[] {
  const text = useWorkspace(({ document }) =>
    JSON.stringify(document.models.map(({ id, name, colour }) => ({ id, name, colour }))),
  );
  return useMemo(() => JSON.parse(text) as ModelLook[], [text]);
}
