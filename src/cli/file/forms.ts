import type * as v from 'valibot';

/** What can be read off a schema: Valibot's own fields, and those that src/base/checks/schemas.ts adds. */
export interface Described extends v.GenericSchema {
  message?: unknown;
  entries?: Readonly<Record<string, Described>>;
  item?: Described;
  items?: readonly Described[];
  value?: Described;
  wrapped?: Described;
  options?: readonly unknown[];
  pipe?: readonly { type: string }[];
  getter?: (input: unknown) => Described;
  forms?: readonly Described[];
  inFull?: Described;
  wholeRange?: readonly number[];
}

/** One value of each type that a file can hold. */
const SAMPLES = [1, '', true, [], {}];

/** Every form that a value may take, if there is a choice. A bare `v.lazy` is asked about each type. */
export function formsOf({ type, forms, getter, options }: Described): readonly Described[] | undefined {
  if (type === 'union' || type === 'variant') return options as readonly Described[];
  return forms ?? (getter && [...new Set(SAMPLES.map(getter))]);
}

/** A formula may be just a number, which a file then holds as one. */
export const isFormula = ({ type, message }: Described): boolean =>
  type === 'string' && /formula/.test(String(message));

/** The fields of a schema that `object` made. */
export const entriesOf = (schema: Described): Readonly<Record<string, Described>> =>
  (schema.getter?.({}) ?? schema).entries ?? {};
