import * as v from 'valibot';
import { isRecord } from '../../base/checks/guards.js';
import type { Vocabulary } from '../../formula/parse.js';
import { HjdgError } from '../../index.js';
import { type Described, formsOf, isFormula } from './forms.js';
import { numberOf } from './formulas.js';
import { fieldOf } from './tree.js';

/** Reads a form that only files have, such as a path for a mesh. It gives nothing for any other value. */
export type Reader = (value: unknown, field: string) => unknown;

const FLAGS = new Map(
  Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false }),
);

/** Turns what a file says into what the library takes, led by the library's schemas. It leaves checking to them. */
export class Expander {
  readonly readers = new Map<Described, Reader>();

  constructor(readonly constants: Vocabulary) {}

  expand(schema: Described, value: unknown, field: string): unknown {
    const read = this.readers.get(schema)?.(value, field);
    if (read !== undefined) return read;
    const { type, wrapped, inFull, entries, item, items } = schema;
    if (wrapped) return value === null ? undefined : this.expand(wrapped, value, field);
    if (inFull) return this.expand(inFull, value, field);
    if (schema.getter || type === 'union' || type === 'variant') return this.choose(schema, value, field);

    if (Array.isArray(value))
      return value.map((entry: unknown, index) => this.part(item ?? items?.[index], entry, field, index));
    if (isRecord(value)) {
      const schemaOf = (key: string) =>
        entries && Object.hasOwn(entries, key) ? entries[key] : schema.value;
      const parts = Object.entries(value).map(([key, entry]) => [
        key,
        this.part(schemaOf(key), entry, field, key),
      ]);
      return Object.fromEntries(parts.filter(([, entry]) => entry !== undefined));
    }
    if (typeof value === 'string' && type === 'number') return numberOf(value, field, this.constants);
    if (typeof value === 'string' && type === 'boolean') return FLAGS.get(value.toLowerCase()) ?? value;
    if (Number.isFinite(value) && isFormula(schema)) return String(value);
    return value;
  }

  private part(schema: Described | undefined, value: unknown, parent: string, key: string | number): unknown {
    return schema ? this.expand(schema, value, fieldOf(parent, key)) : value;
  }

  /** A formula can hide the form that was meant: `narrowBand: 2*h` is text, and so looks like a flag. */
  private choose(schema: Described, value: unknown, field: string): unknown {
    if (!schema.getter && v.is(schema, value)) return value;
    const likeliest = schema.getter ? this.expand(schema.getter(value), value, field) : value;
    if (schema.getter && (isRecord(likeliest) || v.is(schema, likeliest))) return likeliest;
    for (const form of formsOf(schema) ?? []) {
      try {
        const other = this.expand(form, value, field);
        if (v.is(schema, other)) return other;
      } catch (error) {
        if (!(error instanceof HjdgError)) throw error;
      }
    }
    return likeliest;
  }
}
