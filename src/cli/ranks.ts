import { format, parse } from 'node:path';
import { HjdgError, type Norms, type Ranks, type Solution } from '../index.js';
import { world } from '../mpi/index.js';
import { EXIT, Failure } from './failure.js';

export const joinRanks = (): Promise<Ranks> =>
  world().catch((error: unknown) => {
    throw error instanceof HjdgError ? new Failure(EXIT.run, error.message, error) : error;
  });

/** result.npz becomes result.part0.npz. */
export function partPath(path: string, { rank, size }: Ranks): string {
  const { dir, name, ext } = parse(path);
  return size > 1 ? format({ dir, name: `${name}.part${rank}`, ext }) : path;
}

/** The sums over the ranks. */
export function total({ rank, size, largest }: Ranks, values: readonly number[]): number[] {
  const table = new Float64Array(size * values.length).fill(-Infinity);
  table.set(values, rank * values.length);
  const all = largest(table);
  return values.map((_, index) =>
    all.reduce((sum, value, at) => (at % values.length === index ? sum + value : sum), 0),
  );
}

/** Of the whole box, from this rank's part. */
export function wholeNorms(ranks: Ranks, part: Solution, { l1, l2, linf }: Norms): Norms {
  const { lower, upper } = part.sample(part.axes.map(() => 1));
  const length = upper[0] - lower[0];
  const [whole, sizes, squares] = total(ranks, [length, length * l1, length * l2 ** 2]);
  return { l1: sizes / whole, l2: Math.sqrt(squares / whole), linf: ranks.largest(Float64Array.of(linf))[0] };
}
