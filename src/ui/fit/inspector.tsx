/** Everything about the selected model, the most used first. */
import { Copy } from 'lucide-react';
import { memo } from 'react';
import { describeQuantity } from '../../core/base/quantity.ts';
import { LONGEST_NAME, type WorkspaceModel } from '../../core/document/schema.ts';
import { comparableTo } from '../../core/models/model.ts';
import { familyOf } from '../../core/models/registry.ts';
import { useTraceAssumed } from '../../state/assumed.ts';
import { useCurves } from '../../state/curves.ts';
import { insertModel, updateModel } from '../../state/models.ts';
import { selectedModel, shownQuantity, useWorkspace } from '../../state/workspace.ts';
import { Alert } from '../controls/alert.tsx';
import { IconButton } from '../controls/button.tsx';
import { Table } from '../controls/table.tsx';
import { TextField } from '../controls/text-field.tsx';
import { Assumed } from '../doubts/assumed.tsx';
import { ModelEditor } from '../editors/model-editor.tsx';
import { Facts } from '../rail/facts.tsx';
import { usePalette } from '../theme.ts';
import { usePaced } from '../use-paced.ts';
import { Combine } from './combine.tsx';
import { FitButton, FitOutcome } from './fitting.tsx';
import { FollowCycle } from './follow-cycle.tsx';
import { KeepNames } from './keep-names.tsx';

export const Inspector = memo(function Inspector() {
  const model = useWorkspace(selectedModel);
  const palette = usePalette();
  const colour = model && palette.models[model.colour];
  return (
    <section
      className="card inspector"
      aria-label="Selected model"
      style={colour ? { '--model': colour } : undefined}
    >
      {model && colour ? (
        <Contents key={`${model.id}/${model.family}`} model={model} colour={colour} />
      ) : (
        <p className="plot-empty">Add a model to draw it over the trace and edit it here.</p>
      )}
    </section>
  );
});

function Contents({ model, colour }: { model: WorkspaceModel; colour: string }) {
  const paced = usePaced(model);
  return (
    <>
      <Heading model={paced} />
      <ModelEditor model={model} colour={colour} />
      <Figures id={model.id} />
    </>
  );
}

const Heading = memo(function Heading({ model }: { model: WorkspaceModel }) {
  const hasTrace = useWorkspace(({ trace }) => Boolean(trace?.analysis));
  const shown = useWorkspace(shownQuantity);
  // What the banner is still asking needs no repeating here.
  const asked = useTraceAssumed();
  const failure = useCurves((curves) => curves.problems[model.id]);
  const rename = (text: string) =>
    text.trim() ? updateModel(model.id, { name: text.trim(), provisional: false }) : 'A model needs a name.';
  return (
    <>
      <header>
        <i aria-hidden />
        <TextField
          className="model-name"
          label="Model name"
          value={model.name}
          maxLength={LONGEST_NAME}
          onCommit={rename}
        />
        <Combine model={model} />
        <IconButton icon={Copy} label="Duplicate the model" onClick={() => insertModel(model)} />
        <FitButton model={model} hasTrace={hasTrace} />
      </header>
      <FitOutcome model={model} hasTrace={hasTrace} />
      {shown && !comparableTo(model, shown) && (
        <p className="callout">
          Not drawn: it describes {describeQuantity(model.quantity)}, and the charts show{' '}
          {describeQuantity(shown)}.
          {hasTrace && !familyOf(model.family).unsuited(shown) && ' Fit it to change that.'}
        </p>
      )}
      {model.family === 'tes' && <FollowCycle model={model} hasTrace={hasTrace} />}
      <KeepNames model={model} hasTrace={hasTrace} />
      <Alert text={failure} />
      <Assumed sentences={model.assumed?.filter((sentence) => !asked.includes(sentence))} />
    </>
  );
});

/** What follows from the parameters. It comes last, so that nothing moves under a drag when a note appears. */
const Figures = memo(function Figures({ id }: { id: number }) {
  const drawn = usePaced(useCurves((curves) => curves.results[id]));
  if (!drawn) return null;
  const { notes, facts } = drawn.description;
  return (
    <div className="model-figures">
      <Facts facts={{ mean: drawn.mean, 'std dev': Math.sqrt(drawn.variance) }} />
      {notes.map((note) => (
        <p key={note} className="callout">
          {note}
        </p>
      ))}
      {facts && facts.length > 0 && (
        <details className="fold">
          <summary>More figures</summary>
          <Table rows={facts} />
        </details>
      )}
    </div>
  );
});
