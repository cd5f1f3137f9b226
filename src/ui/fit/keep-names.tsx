import type { WorkspaceModel } from '../../core/document/schema.ts';
import { categoryIn, holdsNames } from '../../core/models/carried/schema.ts';
import { keepNames } from '../../state/models.ts';
import { Checkbox } from '../controls/checkbox.tsx';

/** Asks before a log's paths or model names enter a model, and so its file and its link. */
export function KeepNames({ model, hasTrace }: { model: WorkspaceModel; hasTrace: boolean }) {
  const named = holdsNames(model);
  if (!categoryIn(model.carried) || !(named || hasTrace)) return null;
  return (
    <Checkbox
      label="Keep the log's commonest paths or model names in the model, its exports and its link"
      value={named}
      onChange={(wanted) => void keepNames(model, wanted)}
    />
  );
}
