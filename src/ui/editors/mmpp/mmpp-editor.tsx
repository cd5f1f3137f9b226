import { Plus, Trash2 } from 'lucide-react';
import { formatDuration, formatNumber, formatPercent } from '../../../core/base/format.ts';
import { timeUnit } from '../../../core/models/define-family.ts';
import { longRun, MOST_STATES, type Mmpp } from '../../../core/models/engines/mmpp/schema.ts';
import { addState, removeState } from '../../../core/models/families/markov/mmpp/states.ts';
import { sum } from '../../../core/numeric/matrix.ts';
import { Alert, useRefusal } from '../../controls/alert.tsx';
import { Button, IconButton } from '../../controls/button.tsx';
import { NumberField } from '../../controls/number-field.tsx';
import type { EditorProps } from '../editor.ts';
import { StateDiagram } from './state-diagram.tsx';

export function MmppEditor({ params, quantity, onChange }: EditorProps<Mmpp>) {
  const { rates, switching } = params;
  const { shares, rate } = longRun(params);
  const unit = timeUnit(quantity);
  const [refusal, refuse] = useRefusal(params);
  const restructure = (next: Mmpp) => refuse(onChange(next));
  const stay = (row: number[]) =>
    unit === 's' ? formatDuration(1 / sum(row)) : `${formatNumber(1 / sum(row))} slots`;

  return (
    <div className="editor">
      <header>
        <h2>States</h2>
        <Button
          variant="quiet"
          icon={Plus}
          disabled={rates.length >= MOST_STATES}
          onClick={() => restructure(addState(params))}
        >
          Add a state
        </Button>
      </header>
      <p className="help">
        Each state sends Poisson arrivals at its own rate. Slow switching gives long bursts.
      </p>
      <StateDiagram params={params} shares={shares} unit={unit} />

      <h3>Rates (per {unit === 's' ? 'second' : 'slot'})</h3>
      <div className="matrix" style={{ '--states': rates.length }}>
        <div className="matrix-row" aria-hidden>
          <span />
          <span>arrivals</span>
          {rates.map((_, to) => (
            <span key={to}>to {to + 1}</span>
          ))}
        </div>
        {switching.map((row, from) => (
          <div key={from} className="matrix-row">
            <span aria-hidden>{from + 1}</span>
            <NumberField
              label={`Arrival rate of state ${from + 1}`}
              value={rates[from]}
              digits={4}
              onCommit={(value) => onChange({ ...params, rates: rates.with(from, value) })}
            />
            {row.map((value, to) =>
              to === from ? (
                <span
                  key={to}
                  className="diagonal"
                  title="The generator's diagonal: minus the sum of the row"
                >
                  −{formatNumber(sum(row))}
                </span>
              ) : (
                <NumberField
                  key={to}
                  label={`Rate from state ${from + 1} to state ${to + 1}`}
                  value={value}
                  digits={4}
                  onCommit={(next) =>
                    onChange({ ...params, switching: switching.with(from, row.with(to, next)) })
                  }
                />
              ),
            )}
            <IconButton
              icon={Trash2}
              label={`Remove state ${from + 1}`}
              disabled={rates.length <= 2}
              onClick={() => restructure(removeState(params, from))}
            />
          </div>
        ))}
      </div>
      <Alert plain text={refusal} />

      <h3>In the long run</h3>
      <table className="figures">
        <thead>
          <tr>
            <th>state</th>
            <th>share of time</th>
            <th>share of arrivals</th>
            <th>mean stay</th>
          </tr>
        </thead>
        <tbody>
          {switching.map((row, i) => (
            <tr key={i}>
              <th scope="row">{i + 1}</th>
              <td>{formatPercent(shares[i], 3)}</td>
              <td>{formatPercent((shares[i] * rates[i]) / rate, 3)}</td>
              <td>{stay(row)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
