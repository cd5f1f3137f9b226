import { Copy, WandSparkles } from 'lucide-react';
import { useState } from 'react';
import { describeQuantity } from '../../core/base/quantity.ts';
import { LONGEST_NAME, type WorkspaceModel } from '../../core/document/schema.ts';
import { comparableTo, parameterAt } from '../../core/models/model.ts';
import { familyOf } from '../../core/models/registry.ts';
import { useTraceAssumed } from '../../state/assumed.ts';
import { useCurves, type Drawn } from '../../state/curves.ts';
import { fitJob, fitModel, useFits } from '../../state/fits.ts';
import { useJobs } from '../../state/jobs/job-list.ts';
import { insertModel, setParams, updateModel } from '../../state/models.ts';
import { notify } from '../../state/notices.ts';
import { selectedModel, shownQuantity, useWorkspace } from '../../state/workspace.ts';
import { Alert } from '../controls/alert.tsx';
import { Button, IconButton } from '../controls/button.tsx';
import { TextField } from '../controls/text-field.tsx';
import { Assumed } from '../doubts/assumed.tsx';
import { FitVerdict } from '../doubts/fit-verdict.tsx';
import { usePalette } from '../theme.ts';
import { usePaced } from '../use-paced.ts';
import { Combine } from './combine.tsx';
import { Facts } from '../rail/facts.tsx';
import { Parameter } from './parameter.tsx';

export function ModelPanel() {
  const model = useWorkspace(selectedModel);
  return model && <Panel key={`${model.id}/${model.family}`} model={model} />;
}

function Panel({ model }: { model: WorkspaceModel }) {
  const family = familyOf(model.family);
  const hasTrace = useWorkspace(({ trace }) => Boolean(trace?.analysis));
  const shown = useWorkspace(shownQuantity);
  // What the banner is still asking needs no repeating here.
  const asked = useTraceAssumed();
  const failure = useCurves((curves) => curves.problems[model.id]);
  const colour = usePalette().models[model.colour];
  const controls = family.controls(model.params, model.quantity);
  const paced = usePaced(model);
  const [explained, explain] = useState<string | null>(null);

  const rename = (text: string) =>
    text.trim() ? updateModel(model.id, { name: text.trim(), provisional: false }) : 'A model needs a name.';
  const applyPreset = (params: unknown) => {
    const problem = setParams(model, params);
    if (problem) notify({ tone: 'error', text: problem });
  };
  return (
    <section className="panel model-panel" aria-label="Selected model" style={{ '--model': colour }}>
      <header>
        <TextField
          className="model-name"
          label="Model name"
          value={model.name}
          maxLength={LONGEST_NAME}
          onCommit={rename}
        />
        <Combine model={paced} />
        <IconButton icon={Copy} label="Duplicate the model" onClick={() => insertModel(model)} />
      </header>
      {shown && !comparableTo(model, shown) && (
        <p className="callout">
          Not drawn: it describes {describeQuantity(model.quantity)}, and the charts show{' '}
          {describeQuantity(shown)}.{hasTrace && !family.unsuited(shown) && ' Fit it to change that.'}
        </p>
      )}
      <Alert text={failure} />
      <Assumed sentences={model.assumed?.filter((sentence) => !asked.includes(sentence))} />
      <Fitting model={model} hasTrace={hasTrace} />
      {controls.map((control, i) => (
        <div
          key={control.path.join('.')}
          onFocusCapture={() => explain(control.help)}
          onPointerEnter={() => explain(control.help)}
          onPointerLeave={() => explain(null)}
        >
          {control.section !== controls[i - 1]?.section && (
            <h3 className="parameter-section">{control.section}</h3>
          )}
          <Parameter
            id={model.id}
            value={parameterAt(model.params, control.path)}
            control={control}
            hasTrace={hasTrace}
          />
        </div>
      ))}
      <div className="presets" hidden={family.presets.length === 0}>
        <span className="parameter-label">Presets</span>
        {family.presets.map((preset) => (
          <Button
            key={preset.id}
            title={preset.help}
            onFocus={() => explain(preset.help)}
            onClick={() => applyPreset(preset.apply(model.params))}
          >
            {preset.label}
          </Button>
        ))}
      </div>
      <Outcome id={model.id} />
      <p className="help">{explained ?? family.summary}</p>
    </section>
  );
}

function Outcome({ id }: { id: number }) {
  const drawn = usePaced<Drawn | undefined>(useCurves((curves) => curves.results[id]));
  if (!drawn) return null;
  return (
    <>
      <Facts facts={{ mean: drawn.mean, 'std dev': Math.sqrt(drawn.variance) }} />
      {drawn.description.notes.map((note) => (
        <p key={note} className="callout">
          {note}
        </p>
      ))}
    </>
  );
}

const UNCHECKED = 'This fit was not checked by simulation. Fit it again for a verdict.';

function Fitting({ model, hasTrace }: { model: WorkspaceModel; hasTrace: boolean }) {
  const fitting = useJobs(({ jobs }) => jobs.some(({ key }) => key === fitJob(model.id)));
  const problem = useFits((fits) => fits[model.id]?.problem);
  const { fit } = model;
  return (
    <>
      <div className="fitters" aria-busy={fitting}>
        {familyOf(model.family).fitters.map(({ id, label, help }, i) => (
          <Button
            key={id}
            {...(i === 0 && { variant: 'primary', icon: WandSparkles })}
            title={hasTrace ? help : 'Open a trace to fit to.'}
            disabled={!hasTrace}
            onClick={() => void fitModel(model, id)}
          >
            {label}
          </Button>
        ))}
      </div>
      <Alert text={problem} />
      <FitVerdict fit={fit} />
      {fit && (
        <details className="notes fit-notes">
          <summary>
            Fitted{!fit.converged && ', but the search had not settled'}
            {fit.warnings.length > 0 && <b>, with {fit.warnings.length === 1 ? 'a warning' : 'warnings'}</b>}
          </summary>
          <ul>
            {[`${fit.label}.`, ...fit.warnings, ...(fit.quality ? [] : [UNCHECKED])].map((line) => (
              <li key={line}>{line}</li>
            ))}
          </ul>
        </details>
      )}
    </>
  );
}
