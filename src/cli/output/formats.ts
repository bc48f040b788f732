import { dirname, join, parse } from 'node:path';
import { checkLength } from '../../base/checks/check.js';
import { LIMITS } from '../../base/limits.js';
import { product } from '../../base/lists.js';
import { HjdgError, type Solution } from '../../index.js';
import { writeCsv, writeNpy, writeNpz, writeVtkSeries, writeVtu } from '../../io/index.js';
import { seriesNames } from '../../io/series.js';
import { plotPng, plotSvg } from '../../plot/index.js';
import { withField } from '../failure.js';
import type { Job } from '../file/load.js';
import { checkPicture, draw } from './pictures.js';

export interface Format {
  /** Throws before the run what `files` would throw after it. */
  check: (standIn: Solution, job: Job) => void;
  files(result: Solution, job: Job, path: string): Iterable<[path: string, contents: Uint8Array | string]>;
  /** The paths that it writes besides its own. */
  companions?(standIn: Solution, path: string): string[];
}

const sampled = <Result>(work: () => Result): Result =>
  withField((field) => field.replace(/^(options\.)?(?=shape|pieces)/, 'sampling.'), work);

const sliced = (result: Solution, { sampling: { slice = {} } = {} }: Job): Solution =>
  Object.keys(slice).length === 0
    ? result
    : withField(
        (field) => field.replace(/^coordinates/, 'sampling.slice'),
        () => result.slice(slice),
      );

function checkCount(field: string, count: number, limit: number, remedy: string): void {
  if (count > limit)
    throw new HjdgError('too-large', `${count} points pass the limit of ${limit}. ${remedy}`, { field });
}

const grid = (write: typeof writeNpy, limit: (result: Solution) => number): Format => ({
  check(standIn, job) {
    const part = sliced(standIn, job);
    const shape = job.sampling?.shape;
    if (shape) {
      checkLength('sampling.shape', shape, part.dimension, part === standIn ? 'the mesh' : 'the slice');
      checkCount('sampling.shape', product(shape), limit(part), 'Give a smaller shape.');
    }
    write(part, { shape: part.axes.map(() => 1) });
  },
  files: (result, job, path) => [
    [path, sampled(() => write(sliced(result, job), { shape: job.sampling?.shape }))],
  ],
});

function checkVtk(standIn: Solution, job: Job): void {
  const { dimension } = sliced(standIn, job);
  if (dimension > 3)
    throw new HjdgError(
      'unsupported',
      `VTK holds 3 axes, but the result has ${dimension}. Hold the others, as in { ${standIn.axes.at(-1)}: 0 }.`,
      { field: 'sampling.slice' },
    );
  const { mesh, degree = 3 } = job.problem;
  const perEdge = (job.sampling?.pieces ?? degree) + 1;
  if ('cells' in mesh && dimension === standIn.dimension)
    checkCount(
      'sampling.pieces',
      product(mesh.cells) * perEdge ** dimension,
      LIMITS.fileItems,
      'Ask for fewer pieces.',
    );
}

const picture = (plot: typeof plotSvg | typeof plotPng): Format => ({
  check: checkPicture,
  files: (result, job, path) => [[path, draw<Uint8Array | string>(plot, result, job)]],
});

/** By extension. */
export const FORMATS: ReadonlyMap<string, Format> = new Map(
  Object.entries<Format>({
    '.npz': grid(writeNpz, ({ times }) => Math.floor(LIMITS.samplePoints / (times.length + 2))),
    '.npy': grid(writeNpy, () => LIMITS.samplePoints),
    '.csv': grid(writeCsv, () => LIMITS.fileItems),
    '.vtu': {
      check: checkVtk,
      files: (result, job, path) => [
        [path, sampled(() => writeVtu(sliced(result, job), { pieces: job.sampling?.pieces }))],
      ],
    },
    '.pvd': {
      check: checkVtk,
      *files(result, job, path) {
        const series = writeVtkSeries(sliced(result, job), parse(path).name, {
          pieces: job.sampling?.pieces,
        });
        for (const [name, bytes] of series)
          yield [name.endsWith('.pvd') ? path : join(dirname(path), name), bytes];
      },
      companions: (standIn, path) =>
        seriesNames(standIn, parse(path).name).map((name) => join(dirname(path), name)),
    },
    '.png': picture(plotPng),
    '.svg': picture(plotSvg),
  }),
);
