/** The call itself is wrong, as opposed to a file that it names. */
export class UsageError extends Error {
  override name = 'UsageError';
}
