// A case as a user would state it, in its own units and on one of its meshes.

import type { BoundaryCondition, Mesh, Problem } from '../../src/index.js';
import type { Case, Model, Setup, Term } from './model.js';
import { Random } from './random.js';

function termText({ coefficient, profile, direction }: Term, dimension: number): string {
  const parts = direction?.flatMap((weight, axis) =>
    weight ? [`${weight === 1 ? '' : `${weight} * `}p${'xy'[axis]}`] : [],
  );
  const slope = parts?.join(' + ') ?? (dimension === 1 ? 'px' : 'hypot(px, py)');
  let { text } = profile;
  if (!direction && dimension === 2) text = text.replace('abs(q)', 'q').replace('q^2', '(px^2 + py^2)');
  text = text.replace(/\bq\b/g, slope.includes(' * ') || slope.includes(' + ') ? `(${slope})` : slope);
  return coefficient.text === '1' ? text : `(${coefficient.text}) * ${text}`;
}

function hamiltonianText({ terms, sum, rate, source, decay, dimension }: Model): string {
  const moving = sum ?? terms.map((term) => termText(term, dimension)).join(' + ');
  return [
    rate ? `(${rate.text}) * (${moving})` : moving,
    ...(source ? [`(${source.text})`] : []),
    ...(decay ? [`${decay.rate} * (phi - ${decay.level})`] : []),
  ].join(' + ');
}

/** A formula of the model with its variables in these units, times a factor. */
function inUnits(text: string, { x, y, t, phi }: Setup['units'], factor: number): string {
  const units: Record<string, number> = { x, y, t, phi, px: phi / x, py: phi / y };
  const short = (unit: number) => Number(unit.toPrecision(12)).toExponential();
  const scaled = text
    .replace(/\b(x|y|t|phi|px|py)\b/g, (name) =>
      units[name] === 1 ? name : `(${name} / ${short(units[name])})`,
    )
    .replaceAll('- -', '+ ');
  return factor === 1 ? scaled : `${short(factor)} * (${scaled})`;
}

/** Per axis, after so many refinements. */
export const cellsAt = ({ cells, onFaces }: Setup, level: number): number =>
  cells * 2 ** level + (onFaces ? 0 : 1);

/** Widths vary smoothly, and from each cell to the next. Multiples of ½ stay on faces. */
function unevenEdges(n: number, random: Random): number[] {
  return Array.from({ length: n + 1 }, (_, i) => {
    if ((4 * i) % n === 0) return -1 + (2 * i) / n;
    const even = -1 + (2 * (i + random.between(-0.2, 0.2))) / n;
    return even + 0.04 * Math.sin(2 * Math.PI * even);
  });
}

/** Squares cut along either diagonal, with the inner vertices moved unless jumps are to lie on faces. */
function triangles(n: number, { onFaces, units }: Setup, random: Random) {
  const [vertices, simplices]: number[][][] = [[], []];
  for (let j = 0; j <= n; j++)
    for (let i = 0; i <= n; i++) {
      const shift = onFaces || i % n === 0 || j % n === 0 ? 0 : 0.15;
      vertices.push(
        [i, j].map((index) => units.x * (-1 + (2 * (index + random.between(-shift, shift))) / n)),
      );
      if (i === n || j === n) continue;
      const [a, b, c, d] = [0, 1, n + 2, n + 1].map((offset) => j * (n + 1) + i + offset);
      if (random.chance(0.5)) simplices.push([a, b, c], [a, c, d]);
      else simplices.push([a, b, d], [b, c, d]);
    }
  return { vertices, simplices };
}

function meshOf({ model, setup, seed }: Case, level: number): Mesh {
  const n = cellsAt(setup, level);
  const random = new Random(seed);
  const upper = [setup.units.x, setup.units.y].slice(0, model.dimension);
  const periodic = upper.map((_, axis) => model.sides[2 * axis].kind === 'periodic');
  if (setup.mesh === 'triangles') return { ...triangles(n, setup, random), periodic };
  if (setup.mesh === 'uneven')
    return { edges: upper.map((unit) => unevenEdges(n, random).map((edge) => unit * edge)), periodic };
  return { lower: upper.map((unit) => -unit), upper, cells: upper.map(() => n), periodic };
}

export function problemOf(example: Case, level: number): Problem & { time: number } {
  const { model, setup } = example;
  const { units } = setup;
  const value = (text: string) => inUnits(text, units, units.phi);
  const boundary = model.sides.flatMap((side, number): [string, BoundaryCondition][] => {
    const name = ['x-', 'x+', 'y-', 'y+'][number];
    if (side.kind === 'dirichlet') return [[name, { dirichlet: value(side.data.text) }]];
    if (side.kind === 'neumann')
      return [
        [name, { neumann: inUnits(side.data.text, units, units.phi / (number < 2 ? units.x : units.y)) }],
      ];
    return side.kind === 'wall' ? [[name, 'wall']] : [];
  });
  const { lower, upper } = model;
  return {
    hamiltonian: inUnits(hamiltonianText(model), units, units.phi / units.t),
    initial: value(model.initial.text),
    time: model.time * units.t,
    degree: setup.degree,
    ...(boundary.length > 0 && { boundary: Object.fromEntries(boundary) }),
    ...(lower &&
      (setup.asObstacle ? { obstacle: value(`-(${lower.text})`) } : { lowerBound: value(lower.text) })),
    ...(upper && { upperBound: value(upper.text) }),
    ...(setup.levels && { adapt: { levels: setup.levels } }),
    mesh: meshOf(example, level),
  };
}
