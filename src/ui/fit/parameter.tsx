import { memo, useState } from 'react';
import type { ChoiceControl, Control } from '../../core/models/family.ts';
import { modelProblems, withParameter } from '../../core/models/model.ts';
import { fitModel } from '../../state/fits.ts';
import { setParams } from '../../state/models.ts';
import { useWorkspace, type Workspace } from '../../state/workspace.ts';
import { Alert } from '../controls/alert.tsx';
import { InputControl } from '../controls/input-control.tsx';

interface ParameterProps {
  id: number;
  /** Its path starts at the whole model's parameters. */
  control: Control;
  /** The title of the model that it belongs to, if that lies inside another. */
  owner: string;
  value: unknown;
  hasTrace: boolean;
}

/** The characters of a label and its choices that fit side by side in the inspector. */
const ROW_CHARACTERS = 36;

const fitsInRow = ({ label, choices, labels }: ChoiceControl) =>
  (label + choices.map((each) => labels?.[each] ?? each).join('')).length <= ROW_CHARACTERS;

const modelIn = ({ document }: Workspace, id: number) => document.models.find((model) => model.id === id);

/** One of a family's described parameters. A drag of another does not render it. */
export const Parameter = memo(Fields, (before, now) => JSON.stringify(before) === JSON.stringify(now));

function Fields({ id, control, owner, value, hasTrace }: ParameterProps) {
  const { path } = control;
  const [refusal, setRefusal] = useState<{ params: unknown; text: string } | null>(null);
  const refused = useWorkspace((workspace) => refusal && refusal.params === modelIn(workspace, id)?.params);
  const refit = control.kind === 'number' ? control.refit : undefined;

  const set = (next: unknown) => {
    const model = modelIn(useWorkspace.getState(), id);
    if (!model) return null;
    const params = withParameter(model.params, path, next);
    if (!refit) return setParams(model, params);
    const [problem] = modelProblems({ ...model, params });
    if (!problem) void fitModel({ ...model, params }, refit, true);
    return problem?.message ?? null;
  };
  const setOrExplain = (next: unknown) => {
    const text = set(next);
    setRefusal(text ? { params: modelIn(useWorkspace.getState(), id)?.params, text } : null);
  };
  return (
    <ParameterRow
      control={control}
      owner={owner}
      value={value}
      disabled={refit !== undefined && !hasTrace}
      refusal={refused ? refusal?.text : null}
      onChange={set}
      onPick={setOrExplain}
    />
  );
}

interface ParameterRowProps extends Pick<ParameterProps, 'control' | 'value'> {
  owner?: string;
  /** For want of a trace. */
  disabled?: boolean;
  /** Takes a typed value, or returns why not, which the field then shows. */
  onChange: (value: unknown) => string | null;
  /** Takes a value from the slider or the menu. Why it was not taken comes back as `refusal`. */
  onPick: (value: unknown) => void;
  refusal: string | null | undefined;
}

/** A parameter's label, field and slider. */
export function ParameterRow({
  control,
  owner,
  value,
  disabled,
  refusal,
  onChange,
  onPick,
}: ParameterRowProps) {
  const { label, help } = control;
  // The family's schema judges a value, so the field itself takes any number.
  const shared = { label: owner ? `${owner}: ${label}` : label, disabled, onChange, onPick };

  return (
    <div className="parameter" title={disabled ? `${help} This needs the trace.` : help}>
      <span className="parameter-label" aria-hidden>
        {label} {control.kind === 'number' && control.unit && <small>({control.unit})</small>}
      </span>
      {control.kind === 'choice' ? (
        <InputControl {...shared} input={control} value={String(value)} segmented={fitsInRow(control)} />
      ) : (
        <InputControl
          {...shared}
          input={{ ...control, range: [-Infinity, Infinity], whole: false }}
          value={Number(value)}
          digits={5}
          slider={control.refit ? undefined : { ...control, followsValue: true }}
        />
      )}
      <Alert plain text={refusal} />
    </div>
  );
}
