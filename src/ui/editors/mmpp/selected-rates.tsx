import type { Mmpp } from '../../../core/models/engines/mmpp/schema.ts';
import { rateControls } from '../../../core/models/families/markov/mmpp/rate-controls.ts';
import { withLeavingRate } from '../../../core/models/families/markov/mmpp/states.ts';
import type { NumberControl } from '../../../core/models/family.ts';
import { parameterAt, withParameter } from '../../../core/models/model.ts';
import { sum } from '../../../core/numeric/matrix.ts';
import { useRefusal } from '../../controls/alert.tsx';
import { Select } from '../../controls/select.tsx';
import { ParameterRow } from '../../fit/parameter.tsx';
import type { EditorProps } from '../editor.ts';
import type { Selection } from './selection.ts';

interface SelectedRatesProps extends Pick<EditorProps<Mmpp>, 'params' | 'quantity' | 'onChange'> {
  selected: Selection;
  onSelect: (selection: Selection) => void;
}

interface RateProps {
  control: NumberControl;
  value: number;
  params: Mmpp;
  onChange: (rate: number) => string | null;
}

function Rate({ control, value, params, onChange }: RateProps) {
  const [refusal, refuse] = useRefusal(params);
  const set = (rate: unknown) => onChange(Number(rate));
  return (
    <ParameterRow
      control={control}
      value={value}
      refusal={refusal}
      onChange={set}
      onPick={(rate) => refuse(set(rate))}
    />
  );
}

/**
 * Sliders for the selected state, or for the selected arrow and the one that comes back. The two menus reach what is hard to
 * point at, and arrows that are not there yet.
 */
export function SelectedRates({ params, quantity, onChange, selected, onSelect }: SelectedRatesProps) {
  const { from, to } = selected;
  const { arrivals, leaving, arrow } = rateControls(params, quantity);
  const slider = (
    control: NumberControl,
    value = Number(parameterAt(params, control.path)),
    changed = (rate: number) => withParameter(params, control.path, rate) as Mmpp,
  ) => (
    <Rate
      key={control.label}
      control={control}
      value={value}
      params={params}
      onChange={(rate) => onChange(changed(rate))}
    />
  );
  const states = params.rates.map((_, i) => ({ value: i, label: `State ${i + 1}` }));
  const arrows = params.switching[from].map((rate, i) => ({
    value: i,
    label: i === from ? 'The state itself' : `${rate > 0 ? 'Arrow' : 'New arrow'} to state ${i + 1}`,
  }));
  return (
    <div className="selected-rates">
      <div className="selection-menus">
        <Select
          label="Selected state"
          value={from}
          options={states}
          onChange={(state) => onSelect({ from: state, to: state })}
        />
        <Select
          label="Selected arrow"
          value={to}
          options={[arrows[from], ...arrows.toSpliced(from, 1)]}
          onChange={(state) => onSelect({ from, to: state })}
        />
      </div>
      {from === to
        ? [
            slider(arrivals(from)),
            slider(leaving(from), sum(params.switching[from]), (rate) => withLeavingRate(params, from, rate)),
          ]
        : [slider(arrow(from, to)), slider(arrow(to, from))]}
    </div>
  );
}
