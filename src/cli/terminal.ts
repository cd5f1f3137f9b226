/** Standard output and standard error. Names and cells from files could drive a terminal, so lines are cleaned. */
import type { Progress } from '../core/base/progress.ts';
import { concerning, isSystemError } from './system-error.ts';

// A failed write reaches its own callback; without a listener it would also crash the process.
process.stdout.on('error', () => {});
process.stderr.on('error', () => {});

/** Control characters, and those that reorder the text around them. */
const UNSAFE = /[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu;
const CLEAR_LINE = '\r\u001B[K';

const clean = (line: string) => `${line.replace(UNSAFE, '\uFFFD')}\n`;

/** Writes no faster than the reader reads, and stops quietly when the reader leaves, as `head` does. */
export function stream(chunks: Iterable<string | Uint8Array>): Promise<void> {
  return concerning('standard output', async () => {
    for (const chunk of chunks) {
      const error = await new Promise<Error | null | undefined>((done) => process.stdout.write(chunk, done));
      if (isSystemError(error, 'EPIPE')) return;
      if (error) throw error;
    }
  });
}

export function print(lines: string[]): Promise<void> {
  return stream([lines.map(clean).join('')]);
}

export function printJson(value: unknown): Promise<void> {
  return stream([escapeJson(`${JSON.stringify(value, null, 2)}\n`)]);
}

/** The same JSON, with escapes for the unsafe characters that JSON allows inside strings. */
export function escapeJson(json: string): string {
  return json.replace(UNSAFE, (each) =>
    each === '\n' ? each : `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A line on standard error. */
export function tell(line: string): void {
  process.stderr.write(clean(line));
}

export function tellNotes(notes: string[], warnings: string[] = []): void {
  for (const note of notes) tell(`note: ${note}`);
  for (const warning of warnings) tell(`warning: ${warning}`);
}

/** Runs a long job with a percentage on standard error, if that is a terminal. */
export async function withProgress<T>(
  label: string,
  job: (progress: Progress) => T | Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return job(() => {});
  let shown: number | undefined;
  try {
    return await job((fraction) => {
      const percent = Math.floor(100 * fraction);
      if (percent !== shown) process.stderr.write(`${CLEAR_LINE}${label} ${percent}%`);
      shown = percent;
    });
  } finally {
    process.stderr.write(CLEAR_LINE);
  }
}
