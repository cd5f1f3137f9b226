import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

const fileName = 'third-party-licenses.md';

/** Ships the licences of bundled packages. Vite finds licence files, but some packages keep theirs in the README. */
export const licenses: Plugin = {
  name: 'licenses',
  config: () => ({ build: { license: { fileName } } }),
  writeBundle({ dir = '' }) {
    const file = join(dir, fileName);
    const emptyEntry = /^## (\S+) - .*\n(?=\s*(?:^## |(?![^])))/gm;
    const text = readFileSync(file, 'utf8').replace(
      emptyEntry,
      (heading, name) => heading + (fromReadme(name) || fromManifest(name)) + fromBanner(name),
    );
    writeFileSync(file, text);
  },
};

function fromReadme(name: string): string {
  const readme = join('node_modules', name, 'README.md');
  if (!existsSync(readme)) return '';
  const section = /^(?:#+ *licen[cs]e.*|licen[cs]e.*\n[-=]+)\n([^]*?)(?=^#|(?![^]))/im;
  const [, text] = section.exec(readFileSync(readme, 'utf8')) ?? [];
  return text ? `\n${text.trim()}\n` : '';
}

/** A package that embeds others' code credits them in a comment, which minifying removes. */
function fromBanner(name: string): string {
  const { main = '' } = JSON.parse(readFileSync(join('node_modules', name, 'package.json'), 'utf8'));
  const file = join('node_modules', name, main);
  if (!main.endsWith('.js') || !existsSync(file)) return '';
  const [, banner] = /^\/\*!\n([^]*?)\*\//.exec(readFileSync(file, 'utf8')) ?? [];
  return banner ? `\n${banner.replace(/^ \* ?/gm, '').trim()}\n` : '';
}

function fromManifest(name: string): string {
  const { author, license } = JSON.parse(readFileSync(join('node_modules', name, 'package.json'), 'utf8'));
  if (typeof author !== 'string' || !license) return '';
  return `\nCopyright ${author.replace(/ [<(].*/, '')}. Under the ${license} licence, whose text the package does not include.\n`;
}
