/** A file name made from a user's text. */
export function fileName(name: string, extension: string): string {
  const stem = name
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '')
    .toLowerCase();
  return `${stem || 'burstlab'}.${extension}`;
}

export function download(content: Blob, name: string, extension: string): void {
  const anchor = document.createElement('a');
  anchor.href = URL.createObjectURL(content);
  anchor.download = fileName(name, extension);
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}
