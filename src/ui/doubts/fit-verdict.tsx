import { caveatOn, verdictOn, type Judged } from '../../core/models/quality.ts';
import { shownSummary, useWorkspace } from '../../state/workspace.ts';

/** How well a model fits its trace: a quiet line if it is good, and otherwise a warning. */
export function FitVerdict({ model: { fit, unfitted } }: { model: Judged }) {
  const style = { good: 'help', fair: 'callout', poor: 'callout error' }[fit?.quality ?? 'fair'];
  return verdictOn({ fit, unfitted }).map((verdict) => (
    <p key={verdict} className={`${style} fit-verdict`}>
      {verdict}
    </p>
  ));
}

/** Names each of the workspace's models that is unfitted, shaped by hand, or less than a good fit. */
export function ModelCaveats() {
  const models = useWorkspace(({ document }) => document.models);
  const besideTrace = useWorkspace((workspace) => shownSummary(workspace) !== null);
  const named = models.flatMap((model) => {
    const caveat = caveatOn(model, besideTrace);
    return caveat ? `${model.name} (${caveat})` : [];
  });
  return (
    named.length > 0 && <p className="callout">Not known to match the trace well: {named.join(', ')}.</p>
  );
}
