import { extremesOf, product } from '../../base/lists.js';
import type { Range } from '../../formula/range.js';
import { halvesOf, type Lattice, moved, type Patch, type Vertex } from './lattice.js';
import { DENSE, type Point, pointOn, type Probe, SPARSE } from './probe.js';

/** A place where a line of a lattice soon leaves a shape that it entered. */
export interface Crossing {
  shape: Probe;
  /** Inside the shape, about half way through. */
  point: Point;
  /** There is no short way round, so the shape is thin there, and not merely grazed. */
  separates(): boolean;
}

/** What to look for in a field. */
export interface Search {
  /** Given the field's range in a patch. */
  mayBeIn(range: Range): boolean;
  /** The shape that a link with these values starts outside of, and the longest chord that counts, in spacings. */
  shapeOn(values: Float64Array): { shape: Probe; values?: Float64Array; thickness: number } | undefined;
}

interface Branch extends Patch {
  box: Range[];
  halves?: Branch[];
  crossings?: Crossing[];
}

/** The most vertices that are sampled at once: where interval arithmetic rules patches out, and where it cannot. */
const [BOUNDED_LEAF, SAMPLED_LEAF] = [8, 256];

/** Finds a field's crossings on a lattice, in the parts that are asked for and that interval arithmetic leaves open. */
export class Crossings {
  private readonly root: Branch;

  constructor(
    readonly lattice: Lattice,
    private readonly field: Probe,
    private readonly search: Search,
  ) {
    this.root = { ...lattice.whole, box: lattice.boxOf(lattice.whole) };
  }

  /** At least those within a box, or all. */
  within(box?: readonly Range[], branch = this.root, found: Crossing[] = []): Crossing[] {
    const { lattice } = this;
    const isApart = (axis: number): boolean =>
      box !== undefined &&
      (branch.box[axis][0] > box[axis][1] || branch.box[axis][1] + lattice.spacings[axis] < box[axis][0]);
    if (lattice.axes.some(isApart)) return found;
    if (!branch.halves) this.open(branch);
    found.push(...(branch.crossings ?? []));
    for (const half of branch.halves ?? []) this.within(box, half, found);
    return found;
  }

  private open(branch: Branch): void {
    const { lattice, field } = this;
    branch.halves = [];
    if (!this.search.mayBeIn(field.range(branch.box))) return;
    if (product(branch.shape) <= (field.evaluator.range ? BOUNDED_LEAF : SAMPLED_LEAF))
      branch.crossings = lattice.axes.flatMap((axis) => this.sample(lattice.verticesOf(branch), axis));
    else branch.halves = halvesOf(branch).map((half) => ({ ...half, box: lattice.boxOf(half) }));
  }

  private sample(vertices: Vertex[], axis: number): Crossing[] {
    const { lattice, field } = this;
    const links = vertices.map((vertex) => lattice.segment(lattice.pointOf(vertex), axis));
    let parts = field.evaluator.range ? DENSE : SPARSE;
    let all = field.along(links, parts);
    // No slope leads to the thin parts of an indicator.
    if (parts === SPARSE && lattice.axes.length <= 3) {
      const [least, greatest] = extremesOf(all);
      if (all.every((value) => value === least || value === greatest))
        all = field.along(links, (parts = DENSE));
    }
    return links.flatMap((link, index) => {
      const wanted = this.search.shapeOn(all.subarray(index * (parts + 1), (index + 1) * (parts + 1)));
      const share = wanted?.shape.findInside(link, wanted.values);
      if (!wanted || share === undefined) return [];
      return this.crossing(wanted.shape, vertices[index], axis, pointOn(link, share), wanted.thickness) ?? [];
    });
  }

  private crossing(
    shape: Probe,
    from: Vertex,
    axis: number,
    entry: Point,
    thickness: number,
  ): Crossing | undefined {
    const { lattice } = this;
    const ahead = lattice.segment(entry, axis, thickness);
    const exit = shape.along([ahead], 16).findIndex((value) => value >= 0);
    const length = exit > 0 && [1, 2, 3].find((links) => lattice.isOutside(shape, moved(from, axis, links)));
    if (!length || !lattice.isOutside(shape, from)) return undefined;
    let separates: boolean | undefined;
    return {
      shape,
      point: pointOn(ahead, (exit - 1) / 32),
      separates: () => (separates ??= lattice.separates(shape, from, axis, length)),
    };
  }
}
