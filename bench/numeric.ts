import { spawnSync } from 'node:child_process';
import { autocorrelation } from '../src/core/measure/autocorrelation.ts';
import { simulate } from '../src/core/models/model.ts';
import { sum } from '../src/core/numeric/matrix.ts';
import { fit } from '../src/index.ts';
import { compare, timedBy, warmPython } from './compare.ts';
import { pythonWith, temporaryFile } from './timing.ts';

const quantity = { of: 'values', unit: '', slot: null };
const LEVEL = { mean: 0, deviation: 1, negatives: 'keep' };
const noise = (hurst, count) => simulate({ family: 'fgn', quantity, params: { ...LEVEL, hurst } }, count, 1);

export async function* acf() {
  const values = noise(0.8, 2 ** 20);
  const file = temporaryFile('values.bin', [values]);
  const python = pythonWith('statsmodels.tsa.stattools');
  const script = warmPython(
    'from statsmodels.tsa.stattools import acf\nx = np.fromfile(sys.argv[1])',
    'acf(x, nlags=1000, fft=True)',
  );
  yield await compare({
    work: 'autocorrelation of 2^20 values, 1,000 lags',
    name: 'statsmodels acf',
    ours: () => autocorrelation(values, sum(values) / values.length, 1000),
    theirs: python && timedBy(python, '-c', script, file.path),
    most: 1 / 5,
  }).finally(file.remove);
}

/** Davies and Harte's method with transforms of real values, which is about the fastest that numpy allows. */
const DAVIES_HARTE = `
def fgn(n, h, rng=np.random.default_rng(1)):
    p = np.arange(n + 2.0) ** (2 * h)
    r = np.concatenate([[1], np.diff(p, 2) / 2])
    roots = np.sqrt(np.maximum(0, np.fft.rfft(np.concatenate([r, r[-2:0:-1]])).real) * n)
    z = rng.standard_normal(2 * n + 2).view(complex)
    z[[0, n]] = z[[0, n]].real * np.sqrt(2)
    return np.fft.irfft(roots * z)[:n]`;

export async function* fgn() {
  const python = pythonWith('numpy');
  yield await compare({
    work: 'exact fGn, 2^20 values',
    name: 'numpy with real transforms',
    // Each run has its own H, so that no spectrum comes from a cache.
    ours: (run) => noise(0.8 + run / 1000, 2 ** 20),
    theirs: python && timedBy(python, '-c', warmPython(DAVIES_HARTE, 'fgn(2 ** 20, 0.8)')),
    most: 1 / 2,
    runs: 15,
  });
}

const FRACDIFF =
  'suppressMessages(library(fracdiff)); x <- readBin(commandArgs(TRUE), "double", 1e5); invisible(fracdiff(x)); cat(system.time(fracdiff(x))[["elapsed"]])';

export async function* farima() {
  const values = simulate(
    { family: 'farima', quantity, params: { ...LEVEL, d: 0.3, ar: [], ma: [] } },
    100_000,
    1,
  );
  const file = temporaryFile('values.bin', [values]);
  yield await compare({
    work: 'FARIMA(0, d, 0) fit, 100,000 values',
    name: 'R fracdiff',
    ours: () => fit(values, { family: 'farima', fitter: 'pure' }),
    theirs:
      spawnSync('Rscript', ['-e', 'library(fracdiff)']).status === 0 &&
      timedBy('Rscript', '-e', FRACDIFF, file.path),
    most: 1 / 2,
  }).finally(file.remove);
}
