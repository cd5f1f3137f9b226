import type { Format } from '../table.ts';
import { isJson } from './recognise.ts';

export const jsonFormat: Format = {
  recognise: isJson,
  open: async (...args) => (await import('./json-table.ts')).openJson(...args),
};
