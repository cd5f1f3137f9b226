import { test } from 'vitest';
import { survivesDamage } from '../../../../test/files.ts';
import { CODECS, PACKED } from '../../../../test/parquet-files.ts';

test.each(CODECS)('a damaged %s file gives a trace or an InputError', (codec) =>
  survivesDamage([PACKED[CODECS.indexOf(codec)]], 300),
);
