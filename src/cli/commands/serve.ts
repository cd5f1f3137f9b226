import { fileURLToPath } from 'node:url';
import { DEFAULT_PORT } from '../../api/link.ts';
import { switchInput, wholeInput } from '../../core/base/inputs.ts';
import { defineCommand } from '../command.ts';
import { openBrowser } from '../server/open-browser.ts';
import { serveSite } from '../server/serve-site.ts';
import { print, tell } from '../terminal.ts';

/** Relative to the bundle, dist/lib/cli.js. */
const SITE = '../site/';

export const serveCommand = defineCommand({
  name: 'serve',
  summary: 'Serve the workbench on this machine and print its address (the default)',
  details:
    'The server listens on loopback and serves only the page, which does all its work in the browser. The ' +
    'browser keeps a separate workspace for each port.',
  operands: [],
  options: {
    port: wholeInput('Port', [0, 65_535], 'The port to serve on; 0 picks a free one', {
      default: DEFAULT_PORT,
    }),
    open: switchInput('Open', 'Open the workbench in a browser too'),
  },
  examples: ['burstlab --open', 'burstlab --port 9000'],
  async action({ port = DEFAULT_PORT, open }) {
    const address = await serveSite(fileURLToPath(new URL(SITE, import.meta.url)), port);
    await print([address]);
    tell('The workbench is running. Press Ctrl+C to stop it.');
    if (open && !(await openBrowser(address)))
      tell('note: No browser could be opened. Open the address in one.');
  },
});
