import { Plus } from 'lucide-react';
import { memo, useMemo, useState } from 'react';
import { formatDuration, formatNumber, formatPercent } from '../../../core/base/format.ts';
import { timeUnit } from '../../../core/models/define-family.ts';
import { longRun, MOST_STATES, type Mmpp } from '../../../core/models/engines/mmpp/schema.ts';
import { addState, removeState } from '../../../core/models/families/markov/mmpp/states.ts';
import { sum } from '../../../core/numeric/matrix.ts';
import { Alert, useRefusal } from '../../controls/alert.tsx';
import { Button } from '../../controls/button.tsx';
import { NumberField } from '../../controls/number-field.tsx';
import { Table } from '../../controls/table.tsx';
import { usePaced } from '../../use-paced.ts';
import type { EditorProps } from '../editor.ts';
import { Matrix } from '../matrix.tsx';
import { SelectedRates } from './selected-rates.tsx';
import { within, type Selection } from './selection.ts';
import { StateDiagram } from './state-diagram.tsx';

type TablesProps = Pick<EditorProps<Mmpp>, 'params' | 'quantity' | 'onChange'>;

/** Every rate as a field, and what follows from them. */
const Tables = memo(function Tables({ params, quantity, onChange }: TablesProps) {
  const { rates, switching } = params;
  const { shares, rate } = longRun(params);
  const unit = timeUnit(quantity);
  const [refusal, refuse] = useRefusal(params);
  const stay = (row: number[]) =>
    unit === 's' ? formatDuration(1 / sum(row)) : `${formatNumber(1 / sum(row))} slots`;
  const longRunRows = switching.map((row, i) => [
    i + 1,
    formatPercent(shares[i], 3),
    formatPercent((shares[i] * rates[i]) / rate, 3),
    stay(row),
  ]);
  const arrivalCell = (state: number) => (
    <NumberField
      key="arrivals"
      label={`Arrival rate of state ${state + 1}`}
      value={rates[state]}
      digits={4}
      onCommit={(value) => onChange({ ...params, rates: rates.with(state, value) })}
    />
  );
  const switchCell = (from: number, to: number, row = switching[from]) =>
    to === from ? (
      <span key={to} className="diagonal" title="The generator's diagonal: minus the sum of the row">
        −{formatNumber(sum(row))}
      </span>
    ) : (
      <NumberField
        key={to}
        label={`Rate from state ${from + 1} to state ${to + 1}`}
        value={row[to]}
        digits={4}
        onCommit={(value) => onChange({ ...params, switching: switching.with(from, row.with(to, value)) })}
      />
    );

  return (
    <>
      <h3>Rates (per {unit === 's' ? 'second' : 'slot'})</h3>
      <Matrix
        columns={['arrivals', ...rates.map((_, to) => `to ${to + 1}`)]}
        rows={switching.map((row, from) => [arrivalCell(from), ...row.map((_, to) => switchCell(from, to))])}
        removal={(state) => ({
          label: `Remove state ${state + 1}`,
          disabled: rates.length <= 2,
          onClick: () => refuse(onChange(removeState(params, state))),
        })}
      />
      <Alert plain text={refusal} />

      <h3>In the long run</h3>
      <Table head={['state', 'share of time', 'share of arrivals', 'mean stay']} rows={longRunRows} />
    </>
  );
});

export function MmppEditor({ params, quantity, onChange, children }: EditorProps<Mmpp>) {
  const states = params.rates.length;
  const [chosen, onSelect] = useState<Selection>({ from: 0, to: 0 });
  const [refusal, refuse] = useRefusal(params);
  // Twelve states have 144 fields, too many to lay out at every move of a slider.
  const tables = usePaced(useMemo(() => ({ params, quantity, onChange }), [params, quantity, onChange]));
  // Two states have all four of their sliders on show, so nothing needs selecting.
  const selection = states > 2 ? { selected: within(chosen, states), onSelect } : undefined;
  const add = () => {
    const problem = onChange(addState(params));
    refuse(problem);
    if (!problem) onSelect({ from: states, to: states });
  };
  return (
    <div className="editor">
      <header>
        <h2>States</h2>
        <Button variant="quiet" icon={Plus} disabled={states >= MOST_STATES} onClick={add}>
          Add a state
        </Button>
      </header>
      <Alert plain text={refusal} />
      <p className="help">
        Each state sends Poisson arrivals at its own rate. Thin arrows switch slowly, which gives long bursts.
        {selection && ' Pick a state or an arrow for its sliders.'}
      </p>
      <StateDiagram
        params={params}
        shares={longRun(params).shares}
        unit={timeUnit(quantity)}
        {...selection}
      />
      {selection && <SelectedRates params={params} quantity={quantity} onChange={onChange} {...selection} />}
      {children}
      <Tables {...tables} />
    </div>
  );
}
