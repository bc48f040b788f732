import { isRecord } from '../../base/checks/guards.js';
import { misuse } from '../failure.js';
import { FILE_LIMITS } from '../limits.js';
import type { Document } from './document.js';
import { parseText, TextError } from './syntax.js';
import { fieldOf, Tree } from './tree.js';

/** Only brackets and quotes ask for YAML, so that a formula may hold ": " and a title "#". */
function valueOf(text: string): unknown {
  if (!/^(?:[[{"']|[\w.+-]+$)/.test(text) || /^[-.]+$/.test(text)) return text || null;
  const root = parseText(text);
  return root ? new Tree(text, root).data : null;
}

/** `data` with one field replaced or, for null, removed. It copies, since aliases share their data. */
function replaced(
  data: unknown,
  keys: readonly string[],
  value: unknown,
  parent: string,
): { data: unknown; field: string } {
  if (keys.length === 0) return { data: value, field: parent };
  const [key, ...rest] = keys;
  if (Array.isArray(data)) {
    if (!/^\d+$/.test(key) || Number(key) >= data.length)
      throw new TextError(
        0,
        `${parent} is a list of ${data.length}, counted from 0, and has no entry ${key}. Set the whole list.`,
      );
    const inner = replaced(data[Number(key)], rest, value, fieldOf(parent, Number(key)));
    return { ...inner, data: data.map((old: unknown, index) => (index === Number(key) ? inner.data : old)) };
  }
  if (data !== undefined && data !== null && !isRecord(data))
    throw new TextError(0, `${parent} has no fields. Set the whole of it.`);
  const fields = new Map(Object.entries(data ?? {}));
  const inner = replaced(fields.get(key), rest, value, fieldOf(parent, key));
  // Removing a field that is not there leaves the null, so that a misspelt name is still found.
  if (inner.data !== null || !fields.delete(key)) fields.set(key, inner.data);
  return { ...inner, data: Object.fromEntries(fields) };
}

const isWithin = (field: string, outer: string): boolean =>
  field === outer || field.startsWith(`${outer}.`) || field.startsWith(`${outer}[`);

/** Applies one `--set field=value`. Errors in that field then name the option, not a line of the file. */
export function override(document: Document, setting: string): Document {
  const [, path, text] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
  const keys = path
    ?.trim()
    .replace(/\[(\d+)\]/g, '.$1')
    .split('.');
  if (!keys || keys.includes('') || keys.length > FILE_LIMITS.nesting)
    throw misuse(`--set ${setting}: expected field=value, as in degree=5 or mesh.cells=[40,40].`);
  try {
    const { data, field } = replaced(document.data, keys, valueOf(text.trim()), '');
    const isOwn = (other: string): boolean =>
      isWithin(other, field) || (isWithin(field, other) && !Object.hasOwn(document.data, keys[0]));
    return {
      data: data as Document['data'],
      placeOf: (other, column) => (isOwn(other) ? `--set ${setting}` : document.placeOf(other, column)),
    };
  } catch (error) {
    throw error instanceof TextError ? misuse(`--set ${setting}: ${error.message}`) : error;
  }
}
