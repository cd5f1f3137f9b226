import { expect, test } from 'vitest';
import { blobSource } from './byte-source.ts';
import { openRecognised } from './formats.ts';
import { openFiles } from './open-files.ts';

const described = ({ format, label, tool, hints, columns }) => ({
  format,
  label,
  tool,
  hints,
  columns: columns.map(({ name, type }) => [name, type]),
});

test.each(['time (s)', 'time (s),size (bytes)', 'time (s),packets', 'time (s),timestamp'])(
  'a table headed "%s" skips the other formats and tools, none of which would claim it',
  async (header) => {
    const cells = (row) => [1.7e9 + row / 4, 100 + ((row * 37) % 50)].slice(0, header.split(',').length);
    const text = [header, ...Array.from({ length: 60 }, (_, row) => cells(row).join())].join('\n');
    const file = blobSource(new Blob([text]), 'own.csv');
    const recognised = await openRecognised(new TextEncoder().encode(text), file, {}, openFiles);
    expect(described(await openFiles(file, {}))).toEqual(described(recognised));
  },
);
