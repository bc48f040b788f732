import { isNumberList, isRecord, isSolution } from './checks/guards.js';

export const mapValues = <From, To>(
  record: Readonly<Record<string, From>>,
  map: (value: From, key: string) => To,
): Record<string, To> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));

/** A deep copy. Functions and solutions are kept, or else replaced by what `replaceCode` gives. */
export function copyData<Data>(data: Data, replaceCode = (code: unknown): unknown => code): Data {
  const copy = (value: unknown): unknown => {
    if (typeof value === 'function' || isSolution(value)) return replaceCode(value);
    if (Array.isArray(value)) return value.map(copy);
    if (isNumberList(value)) return value instanceof Int32Array ? value.slice() : Float64Array.from(value);
    return isRecord(value) ? mapValues(value, copy) : value;
  };
  return copy(data) as Data;
}
