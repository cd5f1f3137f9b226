/** Formats that are recognised only to say what to do about them. */
import { hasMagic } from './random-access.ts';

const UNPACK = 'Unpack it, or pack it with gzip or zip.';

const UNREAD_FORMATS: [magic: string, at: number, name: string, remedy: string][] = [
  ['\x04\x22\x4D\x18', 0, 'packed with LZ4', UNPACK],
  ['7z\xBC\xAF', 0, 'a 7z archive', UNPACK],
  ['Rar!\x1A', 0, 'a RAR archive', UNPACK],
  [
    '\xD0\xCF\x11\xE0',
    0,
    'an old or password-protected Office file',
    'Save it as xlsx with no password, or as CSV.',
  ],
  ['application/vnd.oasis.opendocument', 38, 'an OpenDocument file', 'Save it as xlsx or CSV.'],
];

export function unreadFormat(signature: Uint8Array): string | null {
  const [, , name, remedy] = UNREAD_FORMATS.find(([magic, at]) => hasMagic(signature, magic, at)) ?? [];
  return name ? `The file is ${name}, which Burstlab does not read. ${remedy}` : null;
}
