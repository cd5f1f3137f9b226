import { memo, useState } from 'react';
import type { Control } from '../../core/models/family.ts';
import { modelProblems, withParameter } from '../../core/models/model.ts';
import { fitModel } from '../../state/fits.ts';
import { setParams } from '../../state/models.ts';
import { useWorkspace, type Workspace } from '../../state/workspace.ts';
import { NumberField } from '../controls/number-field.tsx';
import { Segmented } from '../controls/segmented.tsx';
import { Select } from '../controls/select.tsx';
import { Slider } from '../controls/slider.tsx';

interface ParameterProps {
  id: number;
  control: Control;
  value: unknown;
  hasTrace: boolean;
}

const modelIn = ({ document }: Workspace, id: number) => document.models.find((model) => model.id === id);

/** One of a family's described parameters. A drag of another does not render it. */
export const Parameter = memo(Fields, (before, now) => JSON.stringify(before) === JSON.stringify(now));

function Fields({ id, control, value, hasTrace }: ParameterProps) {
  const { label, help, path, section } = control;
  const name = section ? `${section}: ${label}` : label;
  const [refusal, setRefusal] = useState<{ params: unknown; text: string } | null>(null);
  const refused = useWorkspace((workspace) => refusal && refusal.params === modelIn(workspace, id)?.params);
  const refit = control.kind === 'number' ? control.refit : undefined;

  const set = (next: unknown) => {
    const model = modelIn(useWorkspace.getState(), id);
    if (!model) return null;
    const params = withParameter(model.params, path, next);
    if (!refit) return setParams(model, params);
    const [problem] = modelProblems({ ...model, params });
    if (!problem) void fitModel({ ...model, params }, refit);
    return problem?.message ?? null;
  };
  const setOrExplain = (next: unknown) => {
    const text = set(next);
    setRefusal(text ? { params: modelIn(useWorkspace.getState(), id)?.params, text } : null);
  };
  const Choice =
    control.kind === 'choice' &&
    control.options.map((option) => option.label).join('').length + label.length > 30
      ? Select<string>
      : Segmented<string>;
  const disabled = refit !== undefined && !hasTrace;

  return (
    <div className="parameter" title={disabled ? `${help} This needs the trace.` : help}>
      <span className="parameter-label" aria-hidden>
        {label} {control.kind === 'number' && control.unit && <small>({control.unit})</small>}
      </span>
      {control.kind === 'choice' ? (
        <Choice label={name} value={String(value)} options={control.options} onChange={setOrExplain} />
      ) : (
        <>
          <NumberField label={name} value={Number(value)} digits={5} disabled={disabled} onCommit={set} />
          {!refit && <Slider {...control} label={name} value={Number(value)} onChange={setOrExplain} />}
        </>
      )}
      {refusal && refused && (
        <span role="alert" className="problem">
          {refusal.text}
        </span>
      )}
    </div>
  );
}
