/** What the two capture formats share. */
import { countOf } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { Progress } from '../../base/progress.ts';
import type { ByteSource } from '../byte-source.ts';
import { MOST_PACKET_BYTES } from '../limits.ts';
import { viewOf } from '../random-access.ts';

/** One packet. A parser passes the same object each time. */
export class Packet {
  /** From 1. */
  number = 0;
  /** The time is their sum; NaN when the packet has none. */
  seconds = 0;
  fraction = 0;
  wireLength = 0;
  interfaceId = 0;
  linkType = 0;
  /** The captured bytes are `view` from `start` up to `end`. */
  view: DataView = new DataView(new ArrayBuffer(0));
  start = 0;
  end = 0;
}

/** Reads the record at an offset, and returns its length. If that is more than the bytes left, it is called again with more. */
export type RecordParser = (view: DataView, at: number, left: number) => number;

export type CaptureParser = (packet: Packet, emit: () => void) => RecordParser;

export function damagedAfter({ number }: Packet, problem: string): InputError {
  return new InputError(`The capture is damaged after packet ${number}: ${problem}.`);
}

export function checkedLength(packet: Packet, length: number): number {
  if (length <= MOST_PACKET_BYTES) return length;
  throw damagedAfter(packet, `a record claims ${length} bytes, and the limit is ${MOST_PACKET_BYTES}`);
}

/** Visits the packets in order, stopping soon after the `most`th. Gives a warning if the file ends inside a record. */
export async function eachPacket(
  input: ByteSource,
  parser: CaptureParser,
  visit: (packet: Packet) => void,
  most = Infinity,
  progress?: Progress,
): Promise<string[]> {
  const packet = new Packet();
  const parse = parser(packet, () => {
    packet.number++;
    visit(packet);
  });
  let buffer = new Uint8Array(0);
  let [held, needed, read] = [0, 1, 0];
  for await (const chunk of input.chunks()) {
    if (held + chunk.length > buffer.length) {
      const larger = new Uint8Array(2 * (held + chunk.length));
      larger.set(buffer.subarray(0, held));
      buffer = larger;
    }
    buffer.set(chunk, held);
    held += chunk.length;
    const view = (packet.view = viewOf(buffer));
    let at = 0;
    while (needed <= held - at) {
      needed = parse(view, at, held - at);
      if (needed > held - at) break;
      if (packet.number >= most) return [];
      at += needed;
      needed = 1;
    }
    if (at > 0) buffer.copyWithin(0, at, held);
    held -= at;
    if (input.size) progress?.((read += chunk.length) / input.size);
  }
  if (held === 0) return [];
  if (packet.number === 0)
    throw new InputError('The capture is cut short before the end of its first packet.');
  return [
    `Warning: the capture is cut short after packet ${packet.number}. The whole packets were read, and the last ${countOf(held, 'byte')} left out.`,
  ];
}
