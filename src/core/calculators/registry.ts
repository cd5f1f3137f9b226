import type { Calculator } from './calculator.ts';
import { admission } from './definitions/admission.ts';
import { finiteDelay, finiteLoss } from './definitions/engset.ts';
import { erlangAbandon, erlangDelay, erlangLoss } from './definitions/erlang.ts';
import { generalDelay } from './definitions/general.ts';
import { equivalentRandom, haywardLoss, kosten } from './definitions/overflow.ts';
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
