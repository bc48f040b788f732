import { HjdgError } from './errors.js';
import { type CellRange, cellsIn, gather, scatter } from './ranges.js';

export type StoredArray = Float64Array | Float32Array | Int32Array | Int8Array | Uint8Array;

export const damaged = (cause: string, field = 'checkpoint'): HjdgError =>
  new HjdgError('invalid-file', `${cause}. Use an earlier checkpoint, or solve from the start.`, { field });

/** All that one run carries from step to step. The names in it are part of the checkpoint format. */
export interface RunState {
  values: Record<string, unknown>;
  /** Equally many numbers for each cell. A part of a split mesh has only its own cells'. */
  cells: Record<string, StoredArray>;
}

/** Whatever has state lists it here once, for both saving and loading. */
export class Archive {
  readonly isLoading: boolean;
  readonly state: RunState;
  /** The cells that `cells` stores. */
  order: readonly CellRange[] = [];

  constructor(stored?: RunState) {
    this.isLoading = stored !== undefined;
    this.state = stored ?? { values: {}, cells: {} };
  }

  /** Returns the value to go on with. */
  value<Value>(name: string, current: Value): Value {
    const { values } = this.state;
    if (!this.isLoading) return (values[name] = current);
    if (current !== undefined && typeof values[name] !== typeof current) throw misfit(name);
    return values[name] as Value;
  }

  /** Like `value`, for what earlier releases did not store. */
  optional<Value>(name: string, current: Value): Value | undefined {
    return this.isLoading && !(name in this.state.values) ? undefined : this.value(name, current);
  }

  array(name: string, view: StoredArray): void {
    const stored = this.value(name, this.isLoading ? view : view.slice());
    if (stored.length !== view.length) throw misfit(name);
    if (this.isLoading) view.set(stored);
  }

  /** Returns the array to go on with. */
  perCell<Values extends StoredArray>(name: string, length: number, current?: Values): Values {
    const { cells } = this.state;
    if (!this.isLoading) cells[name] = current as Values;
    if (cells[name]?.length !== length) throw misfit(name);
    return cells[name] as Values;
  }

  /** `view` has `size` numbers for each slot. */
  cells(name: string, view: StoredArray, size: number): void {
    const { order, isLoading } = this;
    const length = size * cellsIn(order);
    const kind = view.constructor as new (length: number) => StoredArray;
    const stored = this.perCell(name, length, isLoading ? undefined : new kind(length));
    (isLoading ? scatter : gather)(order, size, view, stored);
  }
}

export const misfit = (name: string): Error => damaged(`its record "${name}" does not fit the problem`);

/** A part of a run that has state. */
export interface Serializable {
  serialize?(archive: Archive): void;
}
