import { useState } from 'react';
import { parameterAt } from '../../core/models/model.ts';
import { familyOf } from '../../core/models/registry.ts';
import { setParams } from '../../state/models.ts';
import { notify } from '../../state/notices.ts';
import { selectedModel, useWorkspace } from '../../state/workspace.ts';
import { Button } from '../controls/button.tsx';
import { Parameter } from './parameter.tsx';

/** The selected model's sliders and presets, and under them what the one in hand does. */
export function Parameters() {
  const model = useWorkspace(selectedModel);
  const hasTrace = useWorkspace(({ trace }) => Boolean(trace?.analysis));
  const [explained, explain] = useState<string | null>(null);
  if (!model) return null;
  const family = familyOf(model.family);
  const controls = family.controls(model.params, model.quantity);
  const applyPreset = (params: unknown) => {
    const problem = setParams(model, params);
    if (problem) notify({ tone: 'error', text: problem });
  };
  return (
    <div className="parameters">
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
      <p className="help">{explained ?? family.summary}</p>
    </div>
  );
}
