import type { Solution } from './types/solution.js';

export type ErrorCode =
  | 'unknown-field'
  | 'invalid-field'
  | 'invalid-file'
  | 'unsupported'
  | 'formula-syntax'
  | 'unknown-name'
  | 'formula-too-large'
  | 'not-finite'
  | 'callback-failed'
  | 'too-large'
  | 'outside-mesh'
  | 'blow-up'
  | 'too-many-steps'
  | 'aborted'
  | 'worker-failed'
  | 'no-mpi'
  | 'no-webassembly';

export interface ErrorDetails {
  field?: string;
  column?: number;
  line?: number;
  time?: number;
  position?: number[];
  cause?: unknown;
}

/** Every error that the library raises. Match on `code`; the message is for people. */
export class HjdgError extends Error {
  override readonly name = 'HjdgError';
  readonly code: ErrorCode;
  /** The problem's field or the method's argument at fault, such as `mesh.cells[1]`. */
  declare readonly field?: string;
  /** Where in a formula, counting from 1. */
  declare readonly column?: number;
  /** Where in a text file, counting from 1. */
  declare readonly line?: number;
  declare readonly time?: number;
  declare readonly position?: number[];
  /** The last good state, if a run had begun. */
  declare readonly solution?: Solution;

  constructor(code: ErrorCode, message: string, { cause, ...details }: ErrorDetails = {}) {
    super(details.field ? `${details.field}: ${message}` : message, cause === undefined ? {} : { cause });
    this.code = code;
    Object.assign(this, details);
  }
}

export function invalid(field: string, message: string): HjdgError {
  return new HjdgError('invalid-field', message, { field });
}

export function callbackFailed(field: string, cause: unknown): HjdgError {
  const reason = cause instanceof Error ? cause.message : describe(cause);
  const message = `the function threw (${reason}). Fix the function; its own error is this one's cause.`;
  return new HjdgError('callback-failed', message, { field, cause });
}

/** A short rendering of a user's value, for messages. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export function formatNumber(value: number): string {
  return String(Number(value.toPrecision(6)));
}

export function formatPoint(point: ArrayLike<number>): string {
  return `(${Array.from(point, formatNumber).join(', ')})`;
}
