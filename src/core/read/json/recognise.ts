/** Tells JSON from text that merely starts with a bracket, such as a log with bracketed dates. */
import { InputError } from '../../base/input-error.ts';
import { detectEncoding } from '../text/encoding.ts';
import { Tokenizer } from './tokenizer.ts';

/** No other text starts like this, so a fault further on is reported as one of JSON. Python's quotes too. */
const PLAINLY_JSON = /^(\[\s*)*\{\s*("[^\n]*"\s*:|'[^\n]*'\s*:|"[^"\n]*$|\}|$)/;

/** RFC 7464 puts one before each value. */
const RECORD_SEPARATOR = '\x1e';

/** More items than a bracketed date or a label has. */
const TELLING_VALUES = 4;

class Probe extends Tokenizer {
  values = 0;
  closed = false;

  protected key(): void {}

  protected value(): void {
    this.values++;
    this.stopped = this.documents > 2;
  }

  protected close(): void {
    this.closed = this.depth === 0;
  }
}

export function isJson(signature: Uint8Array): boolean {
  const text = new TextDecoder(detectEncoding(signature).name)
    .decode(signature)
    .replace(RECORD_SEPARATOR, '')
    .trimStart();
  if (PLAINLY_JSON.test(text)) return true;
  if (!text.startsWith('[')) return false;
  const probe = new Probe();
  try {
    probe.push(new TextEncoder().encode(text));
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return probe.values > TELLING_VALUES && (!probe.closed || probe.documents > 1);
  }
}
