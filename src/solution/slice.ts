import { HjdgError, invalid } from '../errors.js';
import type { Meaning, Vocabulary } from '../formula/parse.js';
import { BoxMesh, type Place } from '../mesh/box-mesh.js';
import { suggest } from '../suggest.js';
import { BoxField, type Places } from './box-field.js';

class SlicedField extends BoxField {
  constructor(
    private readonly whole: BoxField,
    private readonly slice: Slice,
  ) {
    super(slice.mesh, whole.order);
  }

  value(places: Places): number {
    return this.whole.value(this.slice.complete(places));
  }

  override slope(places: Places, axis: number): number {
    return this.whole.slope(this.slice.complete(places), this.slice.kept[axis]);
  }
}

/** A mesh with some of its axes held at given coordinates. */
export class Slice {
  readonly mesh: BoxMesh;
  /** The axes that remain. */
  readonly kept: number[];
  /** Names of fixed axes become numbers, and the others keep their meaning. */
  readonly vocabulary: Vocabulary;
  private readonly fixed = new Map<number, { value: number; places: Place[] }>();

  constructor(whole: BoxMesh, vocabulary: Vocabulary, coordinates: Readonly<Record<string, number>>) {
    for (const [name, value] of Object.entries(coordinates)) {
      const field = `coordinates.${name}`;
      const meaning = vocabulary.get(name);
      if (meaning?.kind !== 'position') {
        const axes = [...vocabulary].filter(([, { kind }]) => kind === 'position').map(([axis]) => axis);
        throw new HjdgError('unknown-field', `there is no such axis. ${suggest(name, axes.reverse())}`, {
          field,
        });
      }
      const { axis } = meaning;
      const places = whole.locate(axis, value);
      if (places.length === 0) {
        throw new HjdgError(
          'outside-mesh',
          `${value} is outside the mesh. Give a value from ${whole.lower[axis]} to ${whole.upper[axis]}.`,
          { field },
        );
      }
      this.fixed.set(axis, { value, places });
    }
    this.kept = whole.counts.map((_, axis) => axis).filter((axis) => !this.fixed.has(axis));
    if (this.kept.length === 0)
      throw invalid('coordinates', 'no axis is left. Use value for a single point.');
    this.mesh = new BoxMesh({
      edges: this.kept.map((axis) => whole.edges[axis]),
      periodic: this.kept.map((axis) => whole.periodic[axis]),
    });
    const renamed = (meaning: Meaning): Meaning => {
      if (meaning.kind !== 'position') return meaning;
      const value = this.fixed.get(meaning.axis)?.value;
      return value === undefined
        ? { kind: 'position', axis: this.kept.indexOf(meaning.axis) }
        : { kind: 'number', value };
    };
    this.vocabulary = new Map([...vocabulary].map(([name, meaning]) => [name, renamed(meaning)]));
  }

  of(field: BoxField): BoxField {
    return new SlicedField(field, this);
  }

  complete(places: Places): Places {
    return Array.from(
      { length: this.kept.length + this.fixed.size },
      (_, axis) => this.fixed.get(axis)?.places ?? places[this.kept.indexOf(axis)],
    );
  }
}
