import { spawn } from 'node:child_process';

/** Asks the desktop to open an address, and says whether it did. Some openers last as long as the browser. */
export async function openBrowser(address: string): Promise<boolean> {
  const [program, ...args] = opener();
  if (!program) return false;
  // Detached, so that Ctrl+C stops the server and not the browser.
  const child = spawn(program, [...args, address], { stdio: 'ignore', detached: true });
  return new Promise((resolve) => {
    child.once('error', () => resolve(false));
    child.once('exit', (status) => resolve(status === 0));
  });
}

function opener(): string[] {
  if (process.platform === 'darwin') return ['open'];
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler'];
  // With no desktop, xdg-open falls back on a text browser, which cannot run the page.
  const { DISPLAY, WAYLAND_DISPLAY, BROWSER } = process.env;
  return DISPLAY || WAYLAND_DISPLAY || BROWSER ? ['xdg-open'] : [];
}
