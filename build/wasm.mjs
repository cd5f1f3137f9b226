/**
 * Compiles wasm/fft.ts into a module of the core. That module is committed, so the page, the library, the tests and the
 * benchmarks all load it as they do any other. With `--check`, this fails if it is not what the source gives.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const [SOURCE, MODULE] = ['wasm/fft.ts', 'src/core/numeric/fft-binary.ts'];
const FLAGS = [
  '-O3',
  '--enable',
  'simd',
  '--runtime',
  'stub',
  '--noAssert',
  '--importMemory',
  '--noExportMemory',
];

let binary;
const messages = [];
const { error } = await asc.main([SOURCE, '--outFile', 'fft.wasm', ...FLAGS], {
  stderr: { write: (message) => void messages.push(message) },
  writeFile: (_, contents) => void (binary = contents),
});
if (error) throw new Error(`${SOURCE} does not compile:\n${messages.join('')}`);

const text = `/** ${SOURCE} as WebAssembly, in base 64. \`npm run build:wasm\` writes this file. */
export const FFT_BINARY: string =
  '${Buffer.from(binary).toString('base64')}';
`;
if (!process.argv.includes('--check')) writeFileSync(MODULE, text);
else if (readFileSync(MODULE, 'utf8') !== text)
  throw new Error(`${MODULE} is out of date. Run npm run build:wasm.`);
