import { z } from 'zod';
import { textInput } from '../core/base/inputs.ts';
import { addModel } from '../core/document/edit.ts';
import { encodeLink } from '../core/document/link.ts';
import { EMPTY_DOCUMENT, type Document, type NamedModel } from '../core/document/schema.ts';

/** Where the `burstlab` command serves the workbench. Browsers keep a workspace for each port, so it is fixed. */
export const DEFAULT_PORT = 8642;
export const LOOPBACK = '127.0.0.1';

export function localAddress(port = DEFAULT_PORT): string {
  return `http://${LOOPBACK}:${port}/`;
}

/** Whether a link can be built on this address. A link is for sharing, so it must not carry a password. */
function isBase(text: string): boolean {
  if (!URL.canParse(text) || text.includes('#')) return false;
  const { protocol, password } = new URL(text);
  return ['http:', 'https:'].includes(protocol) && password === '';
}

const BASE_RULE = 'an http or https address with no # and no password';

export const LINK_INPUTS = {
  base: textInput('Address', `The workbench's address (default ${localAddress()})`, {
    placeholder: 'URL',
    expects: BASE_RULE,
    schema: z.string().refine(isBase, `Must be ${BASE_RULE}.`),
  }),
};

/** An address that opens a workspace, or one model, in the workbench at `base`. All of it is in the fragment. */
export async function link(content: Document | NamedModel, base = localAddress()): Promise<string> {
  const shared = 'models' in content ? content : addModel(EMPTY_DOCUMENT, content);
  return `${new URL(base).href}#${await encodeLink(shared)}`;
}
