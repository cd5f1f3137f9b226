import { SaxesParser } from 'saxes';
import { InputError } from '../../base/input-error.ts';
import type { Progress } from '../../base/progress.ts';
import type { Entry } from '../archive/entries.ts';

export type Attributes = Partial<Record<string, string>>;

/** Names come without their namespace prefix. */
interface Handlers {
  open?: (name: string, attributes: Attributes) => void;
  text?: (text: string) => void;
  close?: (name: string) => void;
}

/** Characters between two tags. */
const LONGEST_TEXT = 16 << 20;

const local = (name: string) => name.slice(name.indexOf(':') + 1);

/** Parses one part of a workbook, pausing after each chunk so that the caller can take what has come. */
export async function* parseXml(
  entry: Entry,
  { open, text, close }: Handlers,
  progress?: Progress,
): AsyncGenerator<void> {
  const parser = new SaxesParser({ xmlns: false, position: false });
  const damaged = () => new InputError(`The workbook is damaged: ${entry.name} is not valid XML.`);
  let sinceTag = 0;
  parser.on('opentag', ({ name, attributes }) => {
    sinceTag = 0;
    open?.(local(name), attributes);
  });
  parser.on('closetag', ({ name }) => close?.(local(name)));
  if (text) for (const event of ['text', 'cdata'] as const) parser.on(event, text);
  parser.on('error', () => {
    throw damaged();
  });
  const decoder = new TextDecoder();
  for await (const chunk of entry.read(progress)) {
    sinceTag += chunk.length;
    parser.write(decoder.decode(chunk, { stream: true }));
    if (sinceTag > LONGEST_TEXT) throw damaged();
    yield;
  }
  parser.close();
  yield;
}

/** Parses a whole part, if the workbook has it. */
export async function readXml(entry: Entry | undefined, handlers: Handlers): Promise<void> {
  if (!entry) return;
  const steps = parseXml(entry, handlers);
  while (!(await steps.next()).done);
}
