import { product, range, sum, totalDegrees } from '../../../base/lists.js';
import {
  columnsOf,
  identity,
  inverse,
  type Matrix,
  multiply,
  pseudoInverse,
  subtract,
} from '../../../base/matrix.js';
import { legendre, legendreSlopes } from '../../../mesh/basis/legendre.js';
import { type Node, predictorNodes } from './nodes.js';

/** Legendre's polynomials of these degrees along the axes, times τ to this power. */
export interface Mode {
  degrees: number[];
  power: number;
}

/** The polynomials of one total degree in space and time, and the ADER paper's matrices on them (section 3). */
export class SpaceTime {
  /** The first `spaceModes` do not depend on τ, and the last `degree` depend on τ alone. */
  readonly modes: Mode[];
  readonly spaceModes: number;
  /** By time level, and all in one list. */
  readonly levels: Node[][];
  readonly nodes: Node[];
  /** (3.16): values at the first level's nodes to the space modes. */
  readonly fitSpace: Matrix;
  /** The values at all nodes, followed by those space modes, to all modes. */
  readonly fitAll: Matrix;
  /** (3.8): the modes of −dt H to the time modes of φ. */
  readonly iteration: Matrix;
  /** Modes to the space modes of their mean over the step, as in (4.1). */
  readonly meanInTime: Matrix;

  constructor(
    readonly dimension: number,
    readonly degree: number,
  ) {
    const modes = range(degree + 1).flatMap((power) =>
      totalDegrees(dimension, degree - power).map((degrees) => ({ degrees, power })),
    );
    const isTimeAlone = ({ degrees, power }: Mode): number => Number(power > 0 && sum(degrees) === 0);
    this.modes = modes.sort((a, b) => isTimeAlone(a) - isTimeAlone(b));
    this.spaceModes = this.modes.filter(({ power }) => power === 0).length;
    this.levels = predictorNodes(dimension, degree);
    this.nodes = this.levels.flat();
    [this.fitSpace, this.fitAll] = this.fit();

    // Legendre's polynomials are orthogonal, so each integral over the cell is one over time.
    const timeModes = this.modes.slice(this.spaceModes);
    const integrals = (
      tests: Mode[],
      trials: Mode[],
      inTime: (test: number, trial: number) => number,
    ): Matrix =>
      tests.map((test) =>
        trials.map((trial) =>
          test.degrees.join() === trial.degrees.join() ? inTime(test.power, trial.power) : 0,
        ),
      );
    const mass = (test: number, trial: number): number => 1 / (test + trial + 1);
    const stiffness = integrals(timeModes, timeModes, (test, trial) => trial / (test + trial));
    this.iteration = multiply(inverse(stiffness), integrals(timeModes, this.modes, mass));
    this.meanInTime = integrals(this.modes.slice(0, this.spaceModes), this.modes, mass);
  }

  /** Modes to values at some nodes, or to the slopes along an axis there, as in (3.15). */
  at(nodes: readonly Node[], along?: number): number[][] {
    return nodes.map(({ x, tau }) => {
      const factors = x.map((position, axis) =>
        (axis === along ? legendreSlopes : legendre)(this.degree, position),
      );
      return this.modes.map(
        ({ degrees, power }) => tau ** power * product(degrees.map((degree, axis) => factors[axis][degree])),
      );
    });
  }

  /** A rougher `fitAll`: of the time modes it has none, or those linear in τ and in space, from one level. */
  fitLinear(level?: number): Matrix {
    const { levels, nodes, modes, spaceModes } = this;
    const inputs = identity(nodes.length + spaceModes);
    const space = inputs.slice(nodes.length);
    const fit = modes.map((_, mode) => space[mode] ?? space[0].map(() => 0));
    if (level === undefined) return fit;
    const chosen = range(modes.length).filter(
      (mode) => modes[mode].power === 1 && sum(modes[mode].degrees) === 1,
    );
    const values = this.at(levels[level]);
    const changes = subtract(
      levels[level].map((node) => inputs[nodes.indexOf(node)]),
      multiply(columnsOf(values, 0, spaceModes), space),
    );
    multiply(pseudoInverse(values.map((row) => chosen.map((mode) => row[mode]))), changes).forEach(
      (row, index) => (fit[chosen[index]] = row),
    );
    return fit;
  }

  /**
   * By least squares, the time modes to what the space modes leave. At third order in 2D the paper's (3.16)
   * interpolates six of the eight first nodes, takes the mean from all, and fits changes at fixed places.
   */
  private fit(): Matrix[] {
    const { nodes, spaceModes } = this;
    const [first, ...rest] = this.levels;
    const later = rest.flat();
    const isInterpolated = this.dimension === 2 && this.degree === 2;
    const picks = identity(first.length);
    const atFirst = columnsOf(this.at(first), 0, spaceModes);
    const used = isInterpolated ? spaceModes : first.length;
    const space = multiply(pseudoInverse(atFirst.slice(0, used)), picks.slice(0, used));
    const misfit = subtract(picks, multiply(atFirst, space));
    space[0] = space[0].map((weight, node) => weight + sum(misfit.map((row) => row[node])) / first.length);

    const inputs = identity(nodes.length + spaceModes);
    const fitted = multiply(columnsOf(this.at(later), 0, spaceModes), inputs.slice(nodes.length));
    const before = later.map(({ x }, index) => {
      const twin = first.findIndex((node) => node.x.join() === x.join());
      return isInterpolated && twin >= 0 ? inputs[twin] : fitted[index];
    });
    const changes = subtract(inputs.slice(first.length, nodes.length), before);
    return [
      space,
      [
        ...inputs.slice(nodes.length),
        ...multiply(pseudoInverse(columnsOf(this.at(later), spaceModes)), changes),
      ],
    ];
  }
}
