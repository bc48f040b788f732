import { writeSync } from 'node:fs';
import type { Ranks } from '../index.js';
import { bind, type Binding, FLAVOURS } from './binding.js';

const ONE_RANK: Ranks = { rank: 0, size: 1, shift() {}, largest: (values) => values, fail() {} };

function join(mpi: Binding): Ranks {
  const [rank, size] = [new Int32Array(1), new Int32Array(1)];
  // MPI's own handler ends the job if a call fails.
  mpi.start();
  mpi.rank(rank);
  mpi.size(size);
  // A rank that has failed must not wait for the others, which may be waiting for it.
  process.on('exit', (code) => (code === 0 || code > 128 ? mpi.finish() : mpi.abort(code)));
  return {
    rank: rank[0],
    size: size[0],
    shift: (...args) => void mpi.shift(...args),
    largest(values) {
      const out = new Float64Array(values.length);
      mpi.largest(values, out);
      return out;
    },
    fail(error) {
      writeSync(
        2,
        `hjdg: rank ${rank[0]} of ${size[0]} failed: ${error instanceof Error ? error.message : String(error)}\n`,
      );
      mpi.abort(1);
    },
  };
}

let joined: Promise<Ranks> | undefined;

/** The ranks that `mpirun` started, for a problem's `ranks`. Without a launcher there is one. */
export function world(): Promise<Ranks> {
  const name = (Object.keys(FLAVOURS) as (keyof typeof FLAVOURS)[]).find(
    (own) => process.env[FLAVOURS[own].variable],
  );
  return (joined ??= name ? bind(name).then(join) : Promise.resolve(ONE_RANK));
}
