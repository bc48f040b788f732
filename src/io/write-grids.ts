import { zipSync } from 'fflate';
import { LIMITS } from '../base/limits.js';
import { HjdgError, type Solution } from '../index.js';
import { concatenate } from './bytes.js';
import { encodeNpy, type Grid } from './npy.js';
import { type GridOptions, Sampling } from './sampling.js';

/** φ on a regular grid, as one NumPy array with an index per axis. */
export const writeNpy = (solution: Solution, options: GridOptions = {}): Uint8Array =>
  encodeNpy(new Sampling(solution, options).phi);

/** NumPy arrays: `phi`, each axis, `t`, and where they exist `arrival_time`, `times` and `phi_at`. */
export function writeNpz(solution: Solution, options: GridOptions = {}): Uint8Array {
  const sampling = new Sampling(solution, options);
  const { phi } = sampling;
  const { times, axes } = solution;
  const arrays = new Map<string, Grid>([
    ['phi', phi],
    ['t', { shape: [], values: Float64Array.of(solution.time) }],
  ]);
  const arrivals = sampling.arrivalTimes();
  if (arrivals) arrays.set('arrival_time', { shape: phi.shape, values: arrivals });
  if ((times.length + 2) * phi.values.length > LIMITS.samplePoints) {
    const message = `${phi.shape.join(' × ')} points at ${times.length} times pass the limit of ${LIMITS.samplePoints}. Give a smaller shape.`;
    throw new HjdgError('too-large', message, { field: 'options.shape' });
  }
  if (times.length > 0) {
    const values = new Float64Array(times.length * phi.values.length);
    times.forEach((time, index) =>
      values.set(solution.at(time).sample(phi.shape).values, index * phi.values.length),
    );
    arrays.set('times', { shape: [times.length], values: Float64Array.from(times) });
    arrays.set('phi_at', { shape: [times.length, ...phi.shape], values });
  }
  sampling.coordinates.forEach((values, axis) => {
    if (arrays.has(axes[axis]))
      throw new HjdgError(
        'unsupported',
        `the archive has another array called ${axes[axis]}. Rename that axis.`,
        { field: 'axes' },
      );
    arrays.set(axes[axis], { shape: [values.length], values });
  });
  // A fixed date makes the same solution give the same bytes.
  return zipSync(Object.fromEntries([...arrays].map(([name, array]) => [`${name}.npy`, encodeNpy(array)])), {
    level: 0,
    mtime: '2000-01-02',
  });
}

const ROWS_AT_ONCE = 10_000;

/** A row per point of a regular grid: its coordinates, `phi`, and any `arrival_time`. Outside the mesh those are empty. */
export function writeCsv(solution: Solution, options: GridOptions = {}): Uint8Array {
  const sampling = new Sampling(solution, options);
  const { values } = sampling.phi;
  const arrivals = sampling.arrivalTimes();
  if (values.length > LIMITS.fileItems)
    throw new HjdgError(
      'too-large',
      `${values.length} rows pass the limit of ${LIMITS.fileItems}. Give a smaller shape, or write .npz.`,
      { field: 'options.shape' },
    );
  const row = (flat: number): string =>
    `${[...sampling.point(flat), values[flat], ...(arrivals ? [arrivals[flat]] : [])].map((value) => (Number.isNaN(value) ? '' : value)).join()}\n`;
  // An axis name is letters, digits and _, so it needs no quoting and is no formula to a spreadsheet.
  const parts: (Uint8Array | string)[] = [
    `${[...solution.axes, 'phi', ...(arrivals ? ['arrival_time'] : [])].join()}\n`,
  ];
  for (let first = 0; first < values.length; first += ROWS_AT_ONCE)
    parts.push(
      concatenate([
        Array.from(values.subarray(first, first + ROWS_AT_ONCE), (_, index) => row(first + index)).join(''),
      ]),
    );
  return concatenate(parts);
}
