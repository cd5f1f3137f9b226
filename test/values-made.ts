import { vi } from 'vitest';
import { familyOf } from '../src/core/models/registry.ts';

/** How many values the model's family makes during `work`. */
export function valuesMade(model, work) {
  const family = familyOf(model.family);
  const generator = family.generator.bind(family);
  let made = 0;
  const spy = vi.spyOn(family, 'generator').mockImplementation((...all) => {
    const fill = generator(...all);
    return (block) => {
      made += block.length;
      fill(block);
    };
  });
  try {
    work();
  } finally {
    spy.mockRestore();
  }
  return made;
}
