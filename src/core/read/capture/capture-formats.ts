import { hasMagic, viewOf } from '../random-access.ts';
import type { Format } from '../table.ts';
import { pcapVariant } from './pcap.ts';

export const pcapFormat: Format = {
  recognise: (signature) => pcapVariant(viewOf(signature)) !== undefined,
  open: async (input) => (await import('./capture-table.ts')).openCapture(input, 'pcap'),
};

export const pcapngFormat: Format = {
  // The first four bytes alone are just line ends.
  recognise: (signature) =>
    hasMagic(signature, '\n\r\r\n') && ['\x1A+<M', 'M<+\x1A'].some((order) => hasMagic(signature, order, 8)),
  open: async (input) => (await import('./capture-table.ts')).openCapture(input, 'pcapng'),
};
