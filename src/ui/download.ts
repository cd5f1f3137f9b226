/** Saves a file under a name made from a user's text. */
export function download(content: Blob, name: string, extension: string): void {
  const stem =
    name
      .replace(/[^\p{L}\p{N}]+/gu, '-')
      .replace(/^-|-$/g, '')
      .toLowerCase() || 'burstlab';
  const anchor = document.createElement('a');
  anchor.href = URL.createObjectURL(content);
  anchor.download = `${stem}.${extension}`;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}
