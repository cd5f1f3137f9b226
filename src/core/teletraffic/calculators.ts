import type { Calculator } from './calculator.ts';
import { admission } from './calculators/admission.ts';
import { finiteDelay, finiteLoss } from './calculators/engset.ts';
import { erlangAbandon, erlangDelay, erlangLoss } from './calculators/erlang.ts';
import { generalDelay } from './calculators/general.ts';
import { equivalentRandom, haywardLoss, kosten } from './calculators/overflow.ts';
import type { CalculatorId } from './question.ts';

export const CALCULATORS: Record<CalculatorId, Calculator> = {
  'erlang-b': erlangLoss,
  'erlang-c': erlangDelay,
  'erlang-a': erlangAbandon,
  'engset-loss': finiteLoss,
  'engset-delay': finiteDelay,
  overflow: kosten,
  'equivalent-random': equivalentRandom,
  hayward: haywardLoss,
  'gi-m-k': generalDelay,
  admission,
};
