import { hasMagic } from '../random-access.ts';
import type { Format } from '../table.ts';

export const parquetFormat: Format = {
  recognise: (signature) => hasMagic(signature, 'PAR1'),
  open: async (input, options) => (await import('./parquet-table.ts')).openParquet(input, options),
};
