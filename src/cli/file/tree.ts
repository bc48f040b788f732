import { isAlias, isMap, isScalar, type ParsedNode, type YAMLMap } from 'yaml';
import { isRecord } from '../../base/checks/guards.js';
import { describe } from '../../base/errors.js';
import { FILE_LIMITS } from '../limits.js';
import { TextError } from './syntax.js';

/** Offsets in the text: of a field, and of its formula if that stands there letter for letter. */
export interface Place {
  start: number;
  formula?: number;
}

export const fieldOf = (parent: string, key: string | number): string =>
  typeof key === 'number' ? `${parent}[${key}]` : parent ? `${parent}.${key}` : key;

const countOf = (text: string, letter: string): number => text.split(letter).length - 1;

/** Plain data from YAML's nodes, with the place of each field. */
export class Tree {
  readonly places = new Map<string, Place>();
  readonly data: unknown;
  /** An alias shares its anchor's data and only adds to the count, so a bomb is never built. */
  private readonly anchors = new Map<string, { data: unknown; values: number }>();
  private values = 0;

  constructor(
    private readonly text: string,
    root: ParsedNode,
  ) {
    this.data = this.read(root, '', root.range[0], false);
  }

  private read(node: ParsedNode | null, field: string, start: number, isInFlow: boolean): unknown {
    const before = this.values++;
    const place: Place = { start };
    this.places.set(field, place);
    if (!node) return null;
    const [from, to] = node.range;
    let data: unknown;
    if (isAlias(node)) {
      const anchor = this.anchors.get(node.source);
      if (!anchor)
        throw new TextError(
          from,
          `${field}: no anchor ${describe(node.source)} is complete above. Define it first.`,
        );
      if ((this.values += anchor.values) > FILE_LIMITS.values)
        throw new TextError(from, `aliases expand to more than ${FILE_LIMITS.values} values. Use fewer.`);
      return anchor.data;
    } else if (isScalar(node)) {
      data = node.value;
      if (typeof data === 'string') {
        const isBare = node.type === 'PLAIN';
        if (isInFlow && isBare && countOf(data, '(') > countOf(data, ')'))
          throw new TextError(
            from,
            `${field}: ${describe(data)} lacks a ")". Inside [ ] and { }, put a formula with commas in quotes.`,
          );
        if (this.text.slice(from + Number(!isBare), to - Number(!isBare)) === data)
          place.formula = from + Number(!isBare);
      }
    } else if (isMap(node)) {
      data = this.readMap(node, field);
    } else {
      data = node.items.map((item, index) =>
        this.read(item, fieldOf(field, index), item.range[0], !!node.flow),
      );
    }
    if (node.anchor) this.anchors.set(node.anchor, { data, values: this.values - before });
    return data;
  }

  private readMap({ items, flow = false, range }: YAMLMap.Parsed, parent: string): unknown {
    const own = new Map<string, unknown>();
    let merged: [string, unknown][] = [];
    for (const { key, value } of items) {
      const start = key?.range[0] ?? range[0];
      if (!isScalar(key) || key.value === null)
        throw new TextError(
          start,
          `${parent || 'problem'}: a field's name must be text. Write "name: value".`,
        );
      const name = key.source;
      if (name.length > FILE_LIMITS.nameLength)
        throw new TextError(
          start,
          `${describe(name)} has more than ${FILE_LIMITS.nameLength} characters. Shorten it.`,
        );
      const field = fieldOf(parent, name);
      if (own.has(name)) throw new TextError(start, `${field}: this field is given twice. Remove one.`);
      if (flow && !value)
        throw new TextError(
          start,
          `${field}: this has no value. Write "name: value" with the space, decimals with a point, and a formula with commas in quotes.`,
        );
      const data = this.read(value, field, start, flow);
      if (name !== '<<') own.set(name, data);
      else if ([data].flat().every(isRecord))
        merged = ([data].flat() as object[]).reverse().flatMap((base) => Object.entries(base));
      else throw new TextError(start, `${field}: only fields can be merged. Give the alias of an object.`);
    }
    return Object.fromEntries([...merged, ...own]);
  }
}
