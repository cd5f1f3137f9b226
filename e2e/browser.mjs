/** Finds a Chromium without downloading one. Plain JavaScript, so that scripts run by Node alone can import it. */
import { chromium } from '@playwright/test';
import { accessSync, constants, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];

const NO_BACKGROUND_NETWORKING = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-domain-reliability',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
  '--no-pings',
];

/** Options for Playwright's `chromium.launch`. Test machines seldom have a GPU, and emulating one is slow. */
export async function launchOptions() {
  const executablePath = fromSetting() ?? fromPath() ?? fromPlaywright();
  const browser = executablePath ? { executablePath } : await fromPackage();
  return { ...browser, args: [...NO_BACKGROUND_NETWORKING, '--disable-gpu'] };
}

function fromSetting() {
  const path = process.env.BURSTLAB_CHROMIUM;
  if (!path) return undefined;
  if (!isProgram(path)) throw new Error(`BURSTLAB_CHROMIUM is ${path}, which is not a program.`);
  return path;
}

function fromPath() {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const suffix = process.platform === 'win32' ? '.exe' : '';
  return NAMES.flatMap((name) => folders.map((folder) => join(folder, name + suffix))).find(isProgram);
}

function fromPlaywright() {
  return [chromium.executablePath()].find(isProgram);
}

/** The package's own `args` are left out: they turn off web security, and its single process is unstable. */
async function fromPackage() {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error(
      'No Chromium was found. Set BURSTLAB_CHROMIUM to one, or run "npx playwright install chromium".',
    );
  }
  const entry = import.meta.resolve('@sparticuz/chromium');
  const { default: packaged } = await import(entry);
  const executablePath = await packaged.executablePath();
  // The package carries NSS, NSPR and expat, but unpacks them only on Amazon Linux and does not export the means.
  const { inflate } = await import(new URL('lambdafs.js', entry).href);
  const libraries = await inflate(fileURLToPath(new URL('../../bin/al2023.tar.br', entry)));
  const env = {
    ...process.env,
    LD_LIBRARY_PATH: [join(libraries, 'lib'), process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter),
    FONTCONFIG_PATH: process.env.FONTCONFIG_PATH ?? join(tmpdir(), 'fonts'),
  };
  return { executablePath, env };
}

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
