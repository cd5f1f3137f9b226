import { z } from 'zod';
import { addModel } from '../core/document/edit.ts';
import { encodeLink } from '../core/document/link.ts';
import { EMPTY_DOCUMENT } from '../core/document/schema.ts';
import { BASE_RULE, isBase, localAddress } from './address.ts';
import { checkModel, checkOptions } from './arguments.ts';
import type { LinkOptions, Model } from './types.ts';

const OPTIONS = { base: z.string().refine(isBase, `Must be ${BASE_RULE}.`).default(localAddress()) };

/** An address that opens the model in the workbench. The whole model is in its fragment. */
export async function link(model: Model, options: LinkOptions = {}): Promise<string> {
  const { base } = checkOptions(options, OPTIONS);
  return `${new URL(base).href}#${await encodeLink(addModel(EMPTY_DOCUMENT, checkModel(model)))}`;
}
