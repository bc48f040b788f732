import { HjdgError } from '../index.js';

/** The few calls of MPI that a run needs, on the world communicator. Each returns MPI's error code. */
export interface Binding {
  start(): number;
  finish(): number;
  abort(code: number): number;
  rank(out: Int32Array): number;
  size(out: Int32Array): number;
  /** A rank of −1 is none. */
  shift(send: Uint8Array, to: number, receive: Uint8Array, from: number): number;
  largest(own: Float64Array, out: Float64Array): number;
}

type Foreign = (...args: unknown[]) => number;

interface Library {
  func(name: string, result: string, parameters: string[]): Foreign;
  symbol(name: string): unknown;
}

/** The two binary interfaces, each with the variable that its launcher sets. */
export const FLAVOURS = {
  'Open MPI': {
    variable: 'OMPI_COMM_WORLD_SIZE',
    files: ['libmpi.so.40', 'libmpi.40.dylib'],
    handle: 'void*',
    noRank: -2,
    constants: (library: Library) =>
      ['comm_world', 'byte', 'double', 'op_max'].map((name) => library.symbol(`ompi_mpi_${name}`)),
  },
  MPICH: {
    variable: 'PMI_SIZE',
    files: ['libmpich.so.12', 'libmpi.so.12', 'libmpi.12.dylib'],
    handle: 'int',
    noRank: -1,
    constants: () => [0x44000000, 0x4c00010d, 0x4c00080b, 0x58000001],
  },
};

const unavailable = (message: string, cause: unknown): HjdgError =>
  new HjdgError('no-mpi', message, { cause });

async function open(name: string, files: readonly string[]): Promise<Library> {
  let koffi;
  try {
    koffi = (await import('koffi')).default;
  } catch (cause) {
    throw unavailable('MPI needs the optional package koffi. Run: npm install koffi', cause);
  }
  // Both MPIs may load UCX, which tests its memory hooks by growing the heap and shrinking it again. Where V8's code
  // lies right above the heap, only the shrinking works, and a live page is lost.
  process.env.UCX_MEM_EVENTS ??= 'no';
  const { HJDG_MPI_LIBRARY: chosen } = process.env;
  let failure: unknown;
  for (const file of chosen ? [chosen] : files) {
    try {
      // Open MPI's plug-ins look its symbols up globally.
      return koffi.load(file, { global: true });
    } catch (cause) {
      failure ??= cause;
    }
  }
  throw unavailable(
    `${name} launched this job, but ${chosen ?? files[0]} cannot be loaded. Set HJDG_MPI_LIBRARY to its path.`,
    failure,
  );
}

export async function bind(name: keyof typeof FLAVOURS): Promise<Binding> {
  const { files, handle, noRank, constants } = FLAVOURS[name];
  const library = await open(name, files);
  const [world, byte, double, max] = constants(library);
  const call = (routine: string, ...parameters: string[]): Foreign =>
    library.func(`MPI_${routine}`, 'int', parameters);
  const message = ['void*', 'int', handle, 'int', 'int'];
  const sendReceive = call('Sendrecv', ...message, ...message, handle, 'void*');
  const reduce = call('Allreduce', 'void*', 'void*', 'int', handle, handle, handle);
  const status = new Uint8Array(64);
  const peer = (rank: number): number => (rank < 0 ? noRank : rank);
  return {
    start: () => call('Init', 'void*', 'void*')(null, null),
    finish: () => call('Finalize')(),
    abort: (code) => call('Abort', handle, 'int')(world, code),
    rank: (out) => call('Comm_rank', handle, 'void*')(world, out),
    size: (out) => call('Comm_size', handle, 'void*')(world, out),
    shift: (send, to, receive, from) =>
      sendReceive(
        send,
        send.length,
        byte,
        peer(to),
        0,
        receive,
        receive.length,
        byte,
        peer(from),
        0,
        world,
        status,
      ),
    largest: (own, out) => reduce(own, out, own.length, double, max, world),
  };
}
