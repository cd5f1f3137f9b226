import { Trash2 } from 'lucide-react';
import type { Step } from '../../../core/models/families/histogram/tes/schema.ts';
import { IconButton } from '../../controls/button.tsx';
import { NumberField } from '../../controls/number-field.tsx';
import { usePaced } from '../../use-paced.ts';
import { totalWeight, withProbability, type StepEditing } from './steps.ts';

interface StepTableProps extends StepEditing {
  onSteps: (steps: Step[]) => string | null;
  onDelete: (index: number) => void;
}

export function StepTable({ steps: live, selected, onSteps, onSelect, onDelete }: StepTableProps) {
  const steps = usePaced(live);
  const total = totalWeight(steps);
  const setPercent = (index: number, percent: number) => {
    if (steps.length === 1) return 'A lone step holds all the probability. Add or split a step first.';
    if (!(percent >= 1e-4 && percent <= 100 - 1e-4))
      return 'Must be from 0.0001 to 99.9999; the other steps share the rest.';
    return onSteps(withProbability(steps, index, percent / 100));
  };
  return (
    <div className="step-table">
      <div className="step-row" aria-hidden>
        <span />
        <span>from</span>
        <span>to</span>
        <span>probability (%)</span>
      </div>
      {steps.map((step, i) => (
        <div
          key={i}
          className={i === selected ? 'step-row selected' : 'step-row'}
          onFocusCapture={() => onSelect(i)}
        >
          <span aria-hidden>{i + 1}</span>
          {(['left', 'right'] as const).map((edge) => (
            <NumberField
              key={edge}
              label={`Step ${i + 1} ${edge === 'left' ? 'from' : 'to'}`}
              value={step[edge]}
              onCommit={(at) => onSteps(steps.with(i, { ...step, [edge]: at }))}
            />
          ))}
          <NumberField
            label={`Step ${i + 1} probability`}
            value={(100 * step.weight) / total}
            digits={4}
            onCommit={(percent) => setPercent(i, percent)}
          />
          <IconButton
            icon={Trash2}
            label={`Delete step ${i + 1}`}
            disabled={steps.length === 1}
            onClick={() => onDelete(i)}
          />
        </div>
      ))}
    </div>
  );
}
