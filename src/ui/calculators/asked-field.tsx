import { formatAmount } from '../../core/base/amounts.ts';
import { formatNumber } from '../../core/base/format.ts';
import type { AmountInput } from '../../core/base/inputs.ts';
import { GOAL } from '../../core/calculators/question.ts';
import { nameIn, untouched } from '../../core/planning/shared-question.ts';
import type { Asking } from '../../state/calculator-question.ts';
import type { ControlProps } from '../controls/input-control.tsx';
import { AmountField } from './amount-field.tsx';

/** Says where a value came from, unless the user typed it and nothing else has another. */
function Origin({ asking, name, field }: { asking: Asking; name: string; field: AmountInput }) {
  const { id, question, origins, offers, lender, asked } = asking;
  const { curve, values } = question;
  const growth = asked?.target.growth ?? 1;
  const grown = growth === 1 ? '' : `, times ${formatNumber(growth)} for more users`;
  const offer = offers[nameIn(id, question, name)];
  const measured =
    name === 'peakedness' || (name === 'rate' && curve?.rate !== undefined && curve.rate === values.rate);
  if (curve && measured) return <p className="origin">Taken from {curve.name}</p>;
  if (origins[name] === 'differs' && offer && name !== 'cycle' && name !== 'period')
    return (
      <p className="origin">
        <button type="button" className="link" onClick={() => asking.borrow(name)}>
          Use {name === 'rate' ? lender : 'the target'}’s{' '}
          {formatAmount(field.kind, offer.value, { digits: 3 })}
        </button>
      </p>
    );
  const words: Partial<Record<string, string>> = {
    assumed: 'assumed',
    target: 'Shared with Capacity',
    traffic:
      name === 'holding'
        ? 'The mean of the file’s durations'
        : `Taken from ${lender}${name === 'rate' ? grown : ''}`,
  };
  const text = words[origins[name] ?? 'own'];
  return text && <p className="origin">{text}</p>;
}

interface AskedFieldProps extends Partial<ControlProps<number | undefined>> {
  asking: Asking;
  name: string;
  field: AmountInput;
  value: number;
}

/** An input of the question. Emptying one that must have a value assumes it again. */
export function AskedField({ asking, name, field, ...control }: AskedFieldProps) {
  const assumable = !field.optional && (name === GOAL || name in untouched(asking.id).values);
  return (
    <div className="sourced" data-assumed={asking.origins[name] === 'assumed' || undefined}>
      <AmountField
        field={assumable ? { ...field, optional: true } : field}
        placeholder={field.optional ? 'none' : ''}
        onChange={(value) =>
          value === undefined && assumable ? asking.assume(name) : asking.type(name, value)
        }
        {...control}
      />
      <Origin asking={asking} name={name} field={field} />
    </div>
  );
}
