import { fstatSync, statSync, type BigIntStats } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { STANDARD } from './file-input.ts';
import { concerning, isSystemError } from './system-error.ts';
import { stream } from './terminal.ts';
import { UsageError } from './usage-error.ts';

/** Compares the files and not their names, so links and redirected input are caught too. */
export function refuseOverwriting(input: string, output: string): void {
  if (output === STANDARD) return;
  const [read, written] = [identify(input), identify(output)];
  if (read?.isFile() && read.dev === written?.dev && read.ino === written.ino) {
    throw new UsageError(`${output} is the input, and would be overwritten. Choose another output file.`);
  }
}

/** Undefined for a file that cannot be reached, which reading or writing it will explain. */
function identify(path: string): BigIntStats | undefined {
  try {
    return path === STANDARD ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
  } catch (error) {
    if (isSystemError(error)) return undefined;
    throw error;
  }
}

export function writeOutput(path: string, chunks: Iterable<string | Uint8Array>): Promise<void> {
  return path === STANDARD ? stream(chunks) : concerning(path, () => writeFile(path, chunks));
}
