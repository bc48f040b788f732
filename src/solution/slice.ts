import { HjdgError, invalid } from '../base/errors.js';
import { evenlySpaced, product, range } from '../base/lists.js';
import { suggest } from '../base/suggest.js';
import type { Meaning, Vocabulary } from '../formula/parse.js';
import { BoxMesh } from '../mesh/box-mesh.js';
import type { Domain, Places } from '../mesh/domain.js';
import type { PlaceList } from '../mesh/place-list.js';
import { MeshField } from './mesh-field.js';

class SlicedField extends MeshField {
  constructor(
    private readonly whole: MeshField,
    private readonly slice: Slice,
  ) {
    super(slice.mesh, whole.order);
  }

  value(places: Places): number {
    return this.whole.at(this.slice.complete(this.mesh.pointAt(places)));
  }

  override evaluate(list: PlaceList, out: Float64Array): void {
    out.set(this.atPoints(this.mesh.pointsAt(list)));
  }

  override atPoints(points: Float64Array): Float64Array {
    return this.whole.atPoints(this.slice.completeAll(points));
  }

  override onGrid(grid: readonly Float64Array[]): Float64Array {
    return this.whole.onGrid(this.slice.completeGrid(grid));
  }

  override slope(places: Places, axis: number): number {
    const inWhole = this.whole.mesh.locatePoint(this.slice.complete(this.mesh.pointAt(places)));
    return inWhole ? this.whole.slope(inWhole, this.slice.kept[axis]) : NaN;
  }
}

/** Boxes about a cut through a mesh, which need not fill them. */
class Section extends BoxMesh {
  constructor(
    private readonly uncut: Domain,
    private readonly slice: Slice,
  ) {
    const { lower, upper, lengths, periodic, spacings } = uncut;
    const { kept } = slice;
    const counts = kept.map((axis) => lengths[axis] / spacings[axis]);
    // A thin, winding mesh has far fewer cells than the box around it would.
    const thinning = Math.max(1, (product(counts) / uncut.cells) ** (1 / kept.length));
    super(
      kept.map((axis, index) =>
        uncut instanceof BoxMesh
          ? uncut.edges[axis]
          : evenlySpaced(lower[axis], upper[axis], Math.ceil(counts[index] / thinning) + 1),
      ),
      kept.map((axis) => periodic[axis]),
    );
  }

  override locatePoint(point: ArrayLike<number>): Places | undefined {
    return this.uncut.locatePoint(this.slice.complete(point)) && super.locatePoint(point);
  }
}

/** A mesh with some of its axes held at given coordinates. */
export class Slice {
  readonly mesh: BoxMesh;
  /** The axes that remain. */
  readonly kept: number[];
  /** Names of fixed axes become numbers, and the others keep their meaning. */
  readonly vocabulary: Vocabulary;
  private readonly fixed = new Map<number, number>();

  constructor(whole: Domain, vocabulary: Vocabulary, coordinates: Readonly<Record<string, number>>) {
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
      const beyond = Math.max(whole.lower[axis] - value, value - whole.upper[axis]);
      if (beyond > whole.rounding[axis] && !whole.periodic[axis]) {
        throw new HjdgError(
          'outside-mesh',
          `${value} is outside the mesh. Give a value from ${whole.lower[axis]} to ${whole.upper[axis]}.`,
          { field },
        );
      }
      this.fixed.set(axis, value);
    }
    this.kept = range(whole.dimension).filter((axis) => !this.fixed.has(axis));
    if (this.kept.length === 0)
      throw invalid('coordinates', 'no axis is left. Use value for a single point.');
    this.mesh = new Section(whole, this);
    const renamed = (meaning: Meaning): Meaning => {
      if (meaning.kind !== 'position') return meaning;
      const value = this.fixed.get(meaning.axis);
      return value === undefined
        ? { kind: 'position', axis: this.kept.indexOf(meaning.axis) }
        : { kind: 'number', value };
    };
    this.vocabulary = new Map([...vocabulary].map(([name, meaning]) => [name, renamed(meaning)]));
  }

  of(field: MeshField): MeshField {
    return new SlicedField(field, this);
  }

  /** A flat list of points on all axes. Those outside the slice's box become NaN, even if a skew period would wrap them. */
  completeAll(points: Float64Array): Float64Array {
    const { kept, fixed, mesh } = this;
    const dimension = kept.length + fixed.size;
    const all = new Float64Array((points.length / kept.length) * dimension);
    for (const [axis, value] of fixed) for (let at = axis; at < all.length; at += dimension) all[at] = value;
    kept.forEach((axis, own) => {
      for (let at = axis, from = own; at < all.length; at += dimension, from += kept.length)
        all[at] = mesh.locators[own].find(points, from) > 0 ? points[from] : NaN;
    });
    return all;
  }

  completeGrid(grid: readonly Float64Array[]): Float64Array[] {
    return this.complete([]).map((value, axis) => grid[this.kept.indexOf(axis)] ?? Float64Array.of(value));
  }

  complete(point: ArrayLike<number>): number[] {
    return Array.from(
      { length: this.kept.length + this.fixed.size },
      (_, axis) => this.fixed.get(axis) ?? point[this.kept.indexOf(axis)],
    );
  }
}
