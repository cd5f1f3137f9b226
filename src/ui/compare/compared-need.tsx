import type { Need } from '../../api/need.ts';
import { useComparedAssumed } from '../../state/compared.ts';
import { useNeeds } from '../../state/needs.ts';
import { withLabels } from '../../state/option-labels.ts';
import type { Asked } from '../../state/target.ts';
import { needInWords } from '../capacity/words.ts';
import { Assumed } from '../doubts/assumed.tsx';
import { differenceInWords } from './difference.ts';

/** The answer card's sentence on the compared trace. The mean beside the need tells more traffic from burstier traffic. */
export function ComparedNeed({ asked, own }: { asked: Asked; own: Need & { value: number } }) {
  const { compared } = useNeeds().results;
  const assumed = useComparedAssumed();
  if (!compared || compared.value === null) return null;
  const ownWarnings = compared.warnings.filter((warning) => !own.warnings.includes(warning));
  return (
    <li>
      The compared trace needs <b>{needInWords(compared.value, asked)}</b>,{' '}
      {differenceInWords(compared.value, own.value)} this one. On average it brings{' '}
      {differenceInWords(compared.mean, own.mean)} this one.
      <Assumed
        sentences={[...assumed, ...ownWarnings.map((each) => `The compared trace: ${withLabels(each)}`)]}
      />
    </li>
  );
}
