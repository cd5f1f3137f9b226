import { pathOf } from '../models/model.ts';
import type { Writer } from './writer.ts';

const BLOCK = 16_384;

export const values: Writer = {
  id: 'values',
  label: 'Plain values, one a line',
  extension: 'txt',
  *write(model, { count, seed }, progress) {
    const fill = pathOf(model, seed);
    for (let left = count; left > 0; left -= BLOCK) {
      const block = new Float64Array(Math.min(left, BLOCK));
      fill(block);
      progress?.(1 - left / count);
      yield `${block.join('\n')}\n`;
    }
  },
};
