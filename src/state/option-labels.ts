import { READ_INPUTS } from '../api/read.ts';
import { withOptionNames } from '../core/base/input-error.ts';
import { switchInput, type Inputs } from '../core/base/inputs.ts';
import { BURSTINESS_INPUTS } from '../core/measure/burstiness/inputs.ts';
import { TARGET_INPUTS } from '../core/planning/target.ts';
import { QUEUE_INPUTS } from '../core/queue/settings.ts';
import { WRITE_INPUTS } from '../core/write/inputs.ts';

const INPUTS: Inputs = {
  ...QUEUE_INPUTS,
  ...TARGET_INPUTS,
  ...WRITE_INPUTS,
  ...READ_INPUTS,
  trainGap: BURSTINESS_INPUTS.trainGap,
  simulate: switchInput('Check by simulating it', 'The button of a calculator'),
};

/**
 * A message of the core's, with the label of the page's field for each option that it names.
 *
 * @example withLabels('Choose a shorter `slot`.') // 'Choose a shorter “Slot”.'
 */
export function withLabels(message: string): string {
  return withOptionNames(message, (key, value) => {
    if (!Object.hasOwn(INPUTS, key)) return undefined;
    const input = INPUTS[key];
    if (value === undefined) return `“${input.label}”`;
    return `“${input.label}: ${(input.kind === 'choice' && input.labels?.[value]) || value}”`;
  });
}
