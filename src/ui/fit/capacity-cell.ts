/** The capacity that a model needs beside the trace's, compared like with like. */
import type { Need } from '../../api/need.ts';
import { capacityMisfit } from '../../core/models/misfit-grades.ts';
import { withLabels } from '../../state/option-labels.ts';
import type { Asked } from '../../state/target.ts';
import { goalInWords, needInWords } from '../capacity/words.ts';
import { factorInWords, type Cell } from './misfit-words.ts';

interface Needs {
  model?: Need;
  trace?: Need;
  /** What the trace's single arrivals need when they are seen in slots. */
  traceInSlots?: Need;
  /** Why one of them is missing, or null if the user cancelled it. */
  problem?: string | null;
}

/** `caveat` is what must be said beside the model's figure, such as "not fitted". */
export function capacityCell(
  asked: Asked,
  { model, trace, traceInSlots, problem }: Needs,
  caveat?: string,
): Cell {
  const ungraded = (figure: string, detail: string, meaning: string): Cell => ({
    id: 'capacity',
    figure,
    detail,
    meaning,
  });
  const servers = asked.target.goal === 'wait';
  // A model in slots cannot have the bursts inside a slot that the trace's single arrivals have.
  const coarser = model?.inSlots && trace && !trace.inSlots;
  const reference = coarser && !servers ? traceInSlots : trace;
  if (!model || !reference)
    return problem === undefined
      ? ungraded('…', 'working it out', '')
      : ungraded('–', problem ? 'cannot be sized' : 'cancelled', withLabels(problem ?? ''));
  if (model.value === null || !reference.value)
    return ungraded('–', 'none is enough', `No capacity is enough ${goalInWords(asked)}.`);

  const { value, quality } = capacityMisfit(model.value, reference.value);
  const both = `The model needs ${needInWords(model.value, asked)} and the trace ${needInWords(reference.value, asked)} ${goalInWords(asked)}.`;
  const warning = caveat ? ` The model’s figure is no answer (${caveat}): size by the trace’s.` : '';
  const cell: Cell = {
    id: 'capacity',
    quality,
    figure: factorInWords(value),
    detail: needInWords(model.value, asked),
    caveat,
    meaning: both + warning,
  };
  if (!coarser) return cell;
  if (!servers)
    return {
      ...cell,
      detail: `${cell.detail}, both in slots`,
      meaning: `${both} Both are lower bounds, as bursts inside a slot are unseen. Size by the trace’s own need.`,
    };
  // Servers take no slots, so a model that needs too few may be as good as its slot allows.
  return {
    ...cell,
    quality: value < 1 && quality !== 'good' ? undefined : quality,
    detail: `${cell.detail}, a lower bound`,
    meaning: `${both} The model has no bursts inside a slot, so its need is a lower bound.`,
  };
}
