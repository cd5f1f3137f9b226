/** The release that speed is compared with, built from this repository's history. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const RELEASE = '856ed08';
/** The baseline of a row that is skipped, as in a shallow clone. */
export const NO_RELEASE = `git has no commit ${RELEASE}`;

/**
 * The folder of the release, with its own dependencies and its `dist`; null where git has no such commit.
 * It is built once, and kept in the system's temporary folder.
 */
export function builtRelease() {
  if (spawnSync('git', ['cat-file', '-e', `${RELEASE}^{commit}`]).status !== 0) return null;
  const folder = join(tmpdir(), `burstlab-release-${RELEASE}`);
  if (existsSync(folder)) return folder;
  // It gets its name only when it is whole, so an interrupted build is never taken for a finished one.
  const draft = mkdtempSync(`${folder}-`);
  const inDraft = (program, ...args) => execFileSync(program, args, { cwd: draft, stdio: 'pipe' });
  try {
    execFileSync('git', ['archive', '--output', join(draft, 'source.tar'), RELEASE]);
    inDraft('tar', '-xf', 'source.tar');
    inDraft('npm', 'ci', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund');
    inDraft('npm', 'run', 'build');
    // Another run may have finished first.
    if (!existsSync(folder)) renameSync(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}
