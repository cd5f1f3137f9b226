import { countOf } from '../base/format.ts';
import type { Progress } from '../base/progress.ts';
import { arrivalsOf, isWork } from './arrivals.ts';
import { missingConstant, optionalSize } from './sizes.ts';
import { isModel, type Source } from './source.ts';
import { inPieces, type WriteOptions, type Writer } from './writer.ts';

/** The most that UDP carries over IPv4. With ns-3's own limit of 1,024 bytes, a full-sized packet becomes two. */
const LARGEST_DATAGRAM = 65_507;
/** Ethernet's usual 1,500 bytes, less the headers of IPv4 and UDP. */
const ETHERNET_PAYLOAD = 1472;

/** ns-3 cuts a frame into packets itself, so work stays whole. It ignores the time of a B frame, so none is written. */
function* lines(source: Source, options: WriteOptions, progress?: Progress): Generator<string> {
  const work = isWork(source, 'bytes', options);
  const sizeOf = work && options.size === undefined ? null : optionalSize(source, 'size', options);
  if (!work && !sizeOf) throw missingConstant('size');
  // A trace's first arrival is at 0. ns-3 uses only the gaps, so a later start costs nothing and avoids the repeat noted below.
  const startMs = isModel(source) ? 0 : 1;
  let [index, empty, atZero, fragmented] = [0, 0, 0, 0];
  const frames = arrivalsOf(source, { unit: 'bytes', size: sizeOf, piece: Infinity }, options, progress);
  for (const { time, size } of frames) {
    if (size === 0) {
      empty++;
      continue;
    }
    const ms = startMs + Math.round(1000 * time);
    if (ms === 0) atZero++;
    if (size > ETHERNET_PAYLOAD) fragmented++;
    yield `${++index} ${index === 1 ? 'I' : 'P'} ${ms} ${size}\n`;
  }
  const { note } = options;
  if (empty)
    note?.(`Left out ${countOf(empty, 'arrival')} of no bytes, for which ns-3 would still send a packet.`);
  if (atZero === index)
    note?.('No frame comes after 0 ms, and ns-3 cannot play such a file. Export a longer one.');
  else if (atZero)
    note?.(`After the last frame, ns-3 sends the ${countOf(atZero, 'frame')} at 0 ms once more.`);
  if (fragmented)
    note?.(
      `On Ethernet, IP will fragment ${countOf(fragmented, 'frame')} of over ${ETHERNET_PAYLOAD} bytes. Set MaxPacketSize to ${ETHERNET_PAYLOAD} to have ns-3 cut them into packets instead.`,
    );
}

/** A string of C++, with all but plain ASCII in octal, which unlike hexadecimal cannot run on into the next character. */
function cppString(text: string): string {
  const characters = Array.from(new TextEncoder().encode(text), (byte) => {
    const character = String.fromCharCode(byte);
    return /[\w ./:+-]/.test(character) ? character : `\\${byte.toString(8).padStart(3, '0')}`;
  });
  return `"${characters.join('')}"`;
}

export const ns3: Writer = {
  id: 'ns3',
  label: 'ns-3 UdpTraceClient',
  extension: 'dat',
  content: 'timed',
  constants: ['size'],
  // Lines for the user's program, since the helper overrides a file that is named on the command line.
  replay: (_file, _options, name) =>
    `UdpTraceClientHelper client(ADDRESS, PORT, ${cppString(name)}); ` +
    `client.SetAttribute("MaxPacketSize", UintegerValue(${LARGEST_DATAGRAM})); ` +
    'client.SetAttribute("TraceLoop", BooleanValue(false));',
  write: (source, options, progress) => inPieces(lines(source, options, progress)),
};
