import { HjdgError } from './errors.js';

/** A field of the user's problem, and what a sentence calls it. */
export interface Term {
  field: string;
  phrase: string;
}

/**
 * Methods solve φ_t + H = 0, and speak of the fields `hamiltonian` and `initial`, and of "the Hamiltonian" and
 * "the initial data". This puts their errors and warnings in the terms of a verb whose user wrote neither.
 */
export class Wording {
  /** `hamiltonian` is told where the fault is, since H may be made of several fields. */
  constructor(
    private readonly hamiltonian?: (position?: readonly number[], time?: number) => Term,
    private readonly initial?: Term,
  ) {}

  restate(
    field: string,
    message: string,
    position?: readonly number[],
    time?: number,
  ): [field: string, message: string] {
    const put = (name: string, phrase: RegExp, term?: Term): void => {
      if (!term) return;
      if (field.split('.')[0] === name) field = term.field;
      message = message.replace(phrase, (found) => found[0] + term.phrase.slice(1));
    };
    if (/hamiltonian/i.test(field + message))
      put('hamiltonian', /[Tt](?:he|his) Hamiltonian/g, this.hamiltonian?.(position, time));
    put('initial', /[Tt]he initial data/g, this.initial);
    return [field, message];
  }

  restateError(error: unknown): unknown {
    // What a user's function threw is already in the user's words.
    if (!(error instanceof HjdgError) || error.code === 'callback-failed') return error;
    const before = error.field ?? '';
    const text = error.message.slice(before && error.message.startsWith(before) ? before.length + 2 : 0);
    const [field, message] = this.restate(before, text, error.position, error.time);
    if (field === before && message === text) return error;
    const { column, time, position, cause } = error;
    const details = Object.entries({ field: field || undefined, column, time, position, cause });
    return new HjdgError(
      error.code,
      message,
      Object.fromEntries(details.filter(([, value]) => value !== undefined)),
    );
  }
}
