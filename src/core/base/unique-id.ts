/** `crypto.randomUUID` is missing on pages served over plain HTTP. */
export function uniqueId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(3)), (word) => word.toString(36)).join('');
}
