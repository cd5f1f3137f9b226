import { InputError } from '../base/input-error.ts';
import type { Mmpp } from '../models/engines/mmpp/schema.ts';
import { modelProblems, type Model } from '../models/model.ts';
import { significant } from '../numeric/grid.ts';
import { twoStateMoves } from '../numeric/matrix.ts';
import type { Amounts } from './calculator.ts';

/**
 * An answer's interrupted Poisson process (IPP), as a two-state model that counts calls in slots of one holding
 * time.
 */
export function matchedModel({
  ippRate,
  ippOn,
  ippOff,
  holding,
}: Amounts): Omit<Model, 'fit'> & { name: string } {
  if (!(ippRate > 0))
    throw new InputError(
      'There is no IPP: it needs a holding time, and traffic that is burstier than Poisson.',
    );
  const [rate, toOff, toOn] = [ippRate, 1 / ippOn, 1 / ippOff].map((each) => significant(each, 7));
  const params: Mmpp = {
    rates: [rate, 0],
    switching: twoStateMoves(toOff, toOn),
    sizes: { law: 'fixed', mean: 1 },
  };
  const quantity = { of: 'count', unit: '', slot: significant(holding, 7) } as const;
  const model = { name: 'Matched IPP', family: 'mmpp', quantity, params };
  const [problem] = modelProblems(model);
  if (problem) throw new InputError(`The IPP is out of a model's range: ${problem.message}`);
  return model;
}
