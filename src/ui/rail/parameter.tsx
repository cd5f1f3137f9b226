import { useState } from 'react';
import type { WorkspaceModel } from '../../core/document/schema.ts';
import type { Control } from '../../core/models/family.ts';
import { modelProblems, parameterAt, withParameter } from '../../core/models/model.ts';
import { fitModel, setParams } from '../../state/models.ts';
import { NumberField } from '../controls/number-field.tsx';
import { Segmented } from '../controls/segmented.tsx';
import { Select } from '../controls/select.tsx';
import { Slider } from '../controls/slider.tsx';

interface ParameterProps {
  model: WorkspaceModel;
  control: Control;
  hasTrace: boolean;
}

/** One of a family's described parameters. */
export function Parameter({ model, control, hasTrace }: ParameterProps) {
  const { label, help, path, section } = control;
  const name = section ? `${section}: ${label}` : label;
  const value = parameterAt(model.params, path);
  const [refusal, setRefusal] = useState<{ params: unknown; text: string | null } | null>(null);
  const refit = control.kind === 'number' ? control.refit : undefined;

  const set = (next: unknown) => {
    const params = withParameter(model.params, path, next);
    if (!refit) return setParams(model, params);
    const [problem] = modelProblems({ ...model, params });
    if (!problem) void fitModel({ ...model, params }, refit);
    return problem?.message ?? null;
  };
  const setOrExplain = (next: unknown) => setRefusal({ params: model.params, text: set(next) });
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
      {refusal?.text && refusal.params === model.params && (
        <span role="alert" className="problem">
          {refusal.text}
        </span>
      )}
    </div>
  );
}
