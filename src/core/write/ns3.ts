import { countOf } from '../base/format.ts';
import type { Progress } from '../base/progress.ts';
import { arrivalsOf, isWork } from './arrivals.ts';
import { missingConstant, optionalSize } from './sizes.ts';
import type { Source } from './source.ts';
import { inPieces, type WriteOptions, type Writer } from './writer.ts';

/** ns-3 cuts a frame into packets itself, so work stays whole. It ignores the time of a B frame, so none is written. */
function* lines(source: Source, options: WriteOptions, progress?: Progress): Generator<string> {
  const work = isWork(source, 'bytes', options);
  const sizeOf = work && options.size === undefined ? null : optionalSize(source, 'size', options);
  if (!work && !sizeOf) throw missingConstant('size');
  let [index, empty] = [0, 0];
  const frames = arrivalsOf(source, { unit: 'bytes', size: sizeOf, piece: Infinity }, options, progress);
  for (const { time, size } of frames) {
    if (size === 0) empty++;
    else yield `${++index} ${index === 1 ? 'I' : 'P'} ${Math.round(1000 * time)} ${size}\n`;
  }
  if (empty)
    options.note?.(
      `Left out ${countOf(empty, 'arrival')} of no bytes, for which ns-3 would still send a packet.`,
    );
}

export const ns3: Writer = {
  id: 'ns3',
  label: 'ns-3 UdpTraceClient',
  extension: 'dat',
  content: 'timed',
  constants: ['size'],
  replay: (file) => `./ns3 run YOUR_PROGRAM -- --ns3::UdpTraceClient::TraceFilename=${file}`,
  write: (source, options, progress) => inPieces(lines(source, options, progress)),
};
