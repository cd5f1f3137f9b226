import { formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { forEachCurve, isCurve, type Summary } from '../measure/summary.ts';
import { significant } from '../numeric/grid.ts';
import { documentSchema, type Document } from './schema.ts';
import { openStored, refuseNewer, stamp, VERSION } from './versions.ts';

/** Characters in a fragment, and bytes once unpacked. Both are far above what the largest workspace needs. */
export const LONGEST_FRAGMENT = 500_000;
const LARGEST_UNPACKED = 2_000_000;

const DAMAGED = 'This link is damaged: some of its characters have changed. Ask for it again.';
const FOREIGN = 'This is not a Burstlab link, or its start is damaged. Ask for it again.';

/** A summary as a link carries it: the lags on show, and values to four digits. */
export function summaryForLink(summary: Summary, lags: number): Summary {
  const curves = forEachCurve((id) => {
    const curve = summary.curves[id];
    if (!isCurve(curve)) return curve;
    const end = id === 'acf' ? lags + 1 : undefined;
    const round = (y: number) => (id === 'acf' ? Number(y.toFixed(4)) + 0 : significant(y, 4));
    return { x: curve.x.slice(0, end), y: curve.y.slice(0, end).map(round) };
  });
  return { ...summary, curves };
}

/**
 * `v<version>.<length>.<data>`, where the data is the document's JSON, zlib-compressed, in base64url. The
 * length tells a cut link from a damaged one, and zlib's checksum finds the damage.
 */
export async function encodeLink(document: Document): Promise<string> {
  const json = new Blob([JSON.stringify(stamp('document', document))]);
  const packed = await new Response(
    json.stream().pipeThrough(new CompressionStream('deflate')),
  ).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(''));
  const data = base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return `v${VERSION}.${data.length}.${data}`;
}

export async function decodeLink(fragment: string): Promise<Document> {
  if (fragment.length > LONGEST_FRAGMENT) {
    const [length, most] = [fragment.length, LONGEST_FRAGMENT].map((count) => formatNumber(count));
    throw new InputError(`This link is too large: it has ${length} characters, and the limit is ${most}.`);
  }
  if (/^v\d*\.?\d*$/.test(fragment)) throw new InputError('This link is cut short: its content is missing.');
  if (!/^v\d/.test(fragment)) throw new InputError(FOREIGN);
  const [, version, length, rest] = /^v([1-9]\d{0,5})\.(\d{1,9})\.(.*)$/s.exec(fragment) ?? [];
  if (rest === undefined) throw new InputError(DAMAGED);
  refuseNewer(Number(version), 'link');
  if (rest.length < Number(length)) {
    throw new InputError(
      `This link is cut short: ${rest.length} of its ${length} characters arrived. Copy the whole link, ` +
        'or ask for a model file.',
    );
  }
  // Chat programs take a sentence's closing punctuation into the link.
  const data = rest.replace(/[.,;:!?)\]]{1,4}$/, '');
  if (data.length !== Number(length) || !/^[\w-]+$/.test(data)) throw new InputError(DAMAGED);
  return openStored(await unpack(data), 'document', documentSchema, 'link');
}

async function unpack(data: string): Promise<unknown> {
  try {
    const packed = Uint8Array.from(atob(data.replaceAll('-', '+').replaceAll('_', '/')), (each) =>
      each.charCodeAt(0),
    );
    const reader = new Blob([packed]).stream().pipeThrough(new DecompressionStream('deflate')).getReader();
    const decoder = new TextDecoder();
    let text = '';
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      text += decoder.decode(part.value, { stream: true });
      if (text.length > LARGEST_UNPACKED) {
        await reader.cancel();
        throw new InputError('This link is too large: it unpacks to more than 2 MB.');
      }
    }
    return JSON.parse(text);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(DAMAGED);
  }
}
