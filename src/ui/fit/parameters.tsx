import { useState } from 'react';
import type { Path, Preset } from '../../core/models/family.ts';
import { parameterAt } from '../../core/models/model.ts';
import { outerPlace, placesIn } from '../../core/models/places.ts';
import { familyOf } from '../../core/models/registry.ts';
import { setParamsAt } from '../../state/models.ts';
import { selectedModel, useWorkspace } from '../../state/workspace.ts';
import { Alert, useRefusal } from '../controls/alert.tsx';
import { Button } from '../controls/button.tsx';
import { Parameter } from './parameter.tsx';

/**
 * The sliders and presets of one place in the selected model, and under them what the one in hand does. It finds the
 * parameters for itself, so that a slider follows every move of a drag while the editor around it is paced.
 */
export function Parameters({ path }: { path: Path }) {
  const model = useWorkspace(selectedModel);
  const hasTrace = useWorkspace(({ trace }) => Boolean(trace?.analysis));
  const [explained, explain] = useState<string | null>(null);
  const place = model && placesIn(outerPlace(model)).find((each) => each.path.join() === path.join());
  const [refusal, refuse] = useRefusal(model?.params);
  if (!model || !place) return null;
  const family = familyOf(place.family);
  // A control that refits needs the trace, which only the whole model describes.
  const controls = family
    .controls(place.params, model.quantity)
    .filter((control) => path.length === 0 || !('refit' in control));
  const usual = family.presets.filter(({ more }) => !more);
  const folded = family.presets.filter(({ more }) => more);
  const presetButton = (preset: Preset<unknown>) => (
    <Button
      key={preset.id}
      title={preset.help}
      onFocus={() => explain(preset.help)}
      onClick={() => refuse(setParamsAt(model.id, path, preset.apply(place.params)))}
    >
      {preset.label}
    </Button>
  );
  return (
    <div className="parameters">
      <div className="presets" hidden={usual.length === 0}>
        <span className="parameter-label">Presets</span>
        {usual.map(presetButton)}
      </div>
      <Alert plain text={refusal} />
      {controls.map((control) => (
        <div
          key={control.path.join('.')}
          onFocusCapture={() => explain(control.help)}
          onPointerEnter={() => explain(control.help)}
          onPointerLeave={() => explain(null)}
        >
          <Parameter
            id={model.id}
            value={parameterAt(place.params, control.path)}
            control={{ ...control, path: [...path, ...control.path] }}
            owner={place.title}
            hasTrace={hasTrace}
          />
        </div>
      ))}
      {folded.length > 0 && (
        <details className="notes">
          <summary>More: {folded[0].more}</summary>
          <div className="presets fitters">{folded.map(presetButton)}</div>
        </details>
      )}
      <p className="help">{explained ?? family.summary}</p>
    </div>
  );
}
