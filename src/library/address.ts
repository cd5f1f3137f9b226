/** Where the `burstlab` command serves the workbench. Browsers keep a workspace for each port, so it is fixed. */
export const DEFAULT_PORT = 8642;
export const LOOPBACK = '127.0.0.1';

export function localAddress(port = DEFAULT_PORT): string {
  return `http://${LOOPBACK}:${port}/`;
}

export const BASE_RULE = 'an http or https address with no # and no password';

/** Whether a link can be built on this address. A link is for sharing, so it must not carry a password. */
export function isBase(text: string): boolean {
  if (!URL.canParse(text) || text.includes('#')) return false;
  const { protocol, password } = new URL(text);
  return ['http:', 'https:'].includes(protocol) && password === '';
}
