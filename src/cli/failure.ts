import { type ErrorCode, HjdgError } from '../index.js';

export const EXIT = { done: 0, run: 1, usage: 2, input: 3, output: 4, internal: 70 } as const;

/** An error whose message is ready for the user, with the exit code that goes with it. */
export class Failure extends Error {
  constructor(
    readonly exitCode: number,
    message: string,
    cause?: unknown,
  ) {
    super(message, { cause });
  }
}

export const misuse = (message: string): Failure => new Failure(EXIT.usage, message);

const RUN_CODES: readonly ErrorCode[] = [
  'blow-up',
  'too-many-steps',
  'aborted',
  'worker-failed',
  'no-webassembly',
];

/** The library's error, after the place that it concerns. */
export function failureAt(place: string, error: HjdgError): Failure {
  const hadBegun = (error.solution?.time ?? 0) > 0;
  const exitCode = hadBegun || RUN_CODES.includes(error.code) ? EXIT.run : EXIT.input;
  return new Failure(exitCode, `${place}: ${error.message}`, error);
}

/** An error's message without the field that begins it. */
export const reasonOf = ({ field, message }: HjdgError): string =>
  message.slice(field ? field.length + 2 : 0);

/** Runs a library call, and renames the field in its errors to the one that the user wrote. */
export function withField<Result>(rename: (field: string) => string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof HjdgError)) throw error;
    const { code, field = '', column } = error;
    throw new HjdgError(code, reasonOf(error), { field: rename(field), column, cause: error });
  }
}
