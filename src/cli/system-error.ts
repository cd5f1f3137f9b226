import { getSystemErrorMap } from 'node:util';
import { OptionError } from '../api/option-error.ts';
import { InputError } from '../core/base/input-error.ts';

/** Whether the operating system refused something; with `code`, for that reason. */
export function isSystemError(error: unknown, code?: string): error is Error & { errno: number } {
  if (!(error instanceof Error && 'errno' in error && typeof error.errno === 'number')) return false;
  return code === undefined || ('code' in error && error.code === code);
}

/** Runs work on a file, and puts the file's name before whatever is wrong with it. */
export async function concerning<T>(name: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof OptionError) throw error;
    if (error instanceof InputError) throw new InputError(`${name}: ${error.message}`);
    if (!isSystemError(error)) throw error;
    const cause = getSystemErrorMap().get(error.errno)?.[1] ?? error.message;
    throw new InputError(`${name}: ${cause[0].toUpperCase()}${cause.slice(1)}.`);
  }
}
