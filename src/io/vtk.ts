import { checkSolution } from '../base/checks/guards.js';
import { LIMITS } from '../base/limits.js';
import { range, unravel } from '../base/lists.js';
import { HjdgError, type Solution } from '../index.js';
import { orientation } from '../mesh/basis/barycentric.js';
import { subdivide } from '../mesh/basis/subdivide.js';
import { arrivalTimesAt } from '../solution/arrival-times.js';
import { bytesOf, concatenate } from './bytes.js';
import { checkOptions } from './options.js';
import { seriesNames, seriesTimes } from './series.js';

// VTK's XML formats for unstructured grids and for collections.

export interface VtuOptions {
  /** Pieces along each edge of a cell; the degree by default. */
  pieces?: number;
}

/** By dimension: VTK's number for the shape, and for a box its corners in VTK's order, last axis in the lowest bit. */
const BOXES = [
  { type: 3, corners: [0, 1] },
  { type: 9, corners: [0, 2, 3, 1] },
  { type: 12, corners: [0, 4, 6, 2, 1, 5, 7, 3] },
];
const SIMPLEX_TYPES = [NaN, 5, 10];

const escapeXml = (text: string): string =>
  text.replace(/[<>&"'\t\n\r]/g, (letter) => `&#${letter.charCodeAt(0)};`);

function base64(bytes: Uint8Array): Uint8Array {
  const parts = [];
  for (let at = 0; at < bytes.length; at += 3 * 4096)
    parts.push(btoa(String.fromCharCode(...bytes.subarray(at, at + 3 * 4096))));
  return concatenate(parts);
}

function dataArray(
  name: string,
  values: Float64Array | Int32Array | Uint8Array,
  attributes = '',
): Uint8Array {
  const type = values instanceof Float64Array ? 'Float64' : values instanceof Int32Array ? 'Int32' : 'UInt8';
  const data = base64(concatenate([bytesOf(Uint32Array.of(values.byteLength)), bytesOf(values)]));
  return concatenate([
    `<DataArray type="${type}" Name="${name}" format="binary"${attributes}>`,
    data,
    '</DataArray>\n',
  ]);
}

/** A reference cell in pieces: its points' coordinates, flat, and each piece's points. */
function referencePieces(
  dimension: number,
  count: number,
  isSimplex: boolean,
): { positions: number[]; parts: number[][] } {
  if (isSimplex) return subdivide(dimension, count);
  const indices = (size: number): number[][] =>
    range(size ** dimension).map((flat) =>
      unravel(
        flat,
        range(dimension).map(() => size),
      ),
    );
  const offsets = BOXES[dimension - 1].corners.map((corner) => indices(2)[corner]);
  return {
    positions: indices(count + 1)
      .flat()
      .map((index) => index / count),
    parts: indices(count).map((start) =>
      offsets.map((offset) =>
        start.reduce((point, index, axis) => point * (count + 1) + index + offset[axis], 0),
      ),
    ),
  };
}

/** The solution's own cells, each cut into linear pieces, with `phi`, any `arrival_time`, and the cells' `level`. */
export function writeVtu(solution: Solution, options: VtuOptions = {}): Uint8Array {
  checkSolution(solution);
  checkOptions(options, {
    pieces: [
      'a whole number from 1 to 16',
      (value) => range(16).includes((value as number) - 1) && typeof value === 'number',
    ],
  });
  const { dimension, time } = solution;
  if (dimension > 3)
    throw new HjdgError(
      'unsupported',
      `VTK holds 3 axes, but the solution has ${dimension}. Write a slice of it.`,
      { field: 'solution' },
    );
  const { lower, upper, levels, corners } = solution.cells();
  const { positions, parts } = referencePieces(
    dimension,
    options.pieces ?? solution.degree,
    corners !== undefined,
  );
  const perCell = positions.length / dimension;
  const [pointCount, partCount] = [perCell * levels.length, parts.length * levels.length];
  if (Math.max(pointCount, partCount) > LIMITS.fileItems)
    throw new HjdgError(
      'too-large',
      `${pointCount} points and ${partCount} pieces pass the limit of ${LIMITS.fileItems}. Ask for fewer pieces.`,
      { field: 'options.pieces' },
    );

  const flat = new Float64Array(pointCount * dimension).map((_, at) => {
    const [axis, point, cell] = [
      at % dimension,
      Math.floor(at / dimension) % perCell,
      Math.floor(at / positions.length),
    ];
    const share = (along: number): number => positions[point * dimension + along];
    if (!corners)
      return (
        (1 - share(axis)) * lower[cell * dimension + axis] + share(axis) * upper[cell * dimension + axis]
      );
    const first = cell * (dimension + 1) * dimension + axis;
    let x = corners[first];
    for (let edge = 0; edge < dimension; edge++)
      x += share(edge) * (corners[first + (edge + 1) * dimension] - corners[first]);
    return x;
  });
  const points = new Float64Array(3 * pointCount).map((_, at) =>
    at % 3 < dimension ? flat[Math.floor(at / 3) * dimension + (at % 3)] : 0,
  );
  const pointAt = (index: number): number[] => [...flat.subarray(index * dimension, (index + 1) * dimension)];
  const size = parts[0].length;
  const connectivity = new Int32Array(partCount * size);
  for (let part = 0; part < partCount; part++) {
    const own = parts[part % parts.length].map((point) => point + perCell * Math.floor(part / parts.length));
    if (corners && orientation(own.map(pointAt)) < 0) [own[0], own[1]] = [own[1], own[0]];
    connectivity.set(own, part * size);
  }
  const phi = solution.values(flat);
  const arrivals = solution.hasArrivalTimes ? arrivalTimesAt(solution, flat, phi) : undefined;
  return concatenate([
    '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">\n<UnstructuredGrid>\n<FieldData>\n',
    dataArray('TimeValue', Float64Array.of(time), ' NumberOfTuples="1"'),
    `</FieldData>\n<Piece NumberOfPoints="${pointCount}" NumberOfCells="${partCount}">\n<Points>\n`,
    dataArray('Points', points, ' NumberOfComponents="3"'),
    '</Points>\n<Cells>\n',
    dataArray('connectivity', connectivity),
    dataArray(
      'offsets',
      new Int32Array(partCount).map((_, part) => (part + 1) * size),
    ),
    dataArray(
      'types',
      new Uint8Array(partCount).fill(corners ? SIMPLEX_TYPES[dimension - 1] : BOXES[dimension - 1].type),
    ),
    '</Cells>\n<PointData Scalars="phi">\n',
    dataArray('phi', phi),
    arrivals ? dataArray('arrival_time', arrivals) : '',
    '</PointData>\n<CellData>\n',
    dataArray(
      'level',
      new Uint8Array(partCount).map((_, part) => levels[Math.floor(part / parts.length)]),
    ),
    '</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n',
  ]);
}

/** Files for one folder, one at a time: a .vtu for each output time and for the end, and last `name`.pvd, which lists them. */
export function writeVtkSeries(
  solution: Solution,
  name: string,
  options: VtuOptions = {},
): Iterable<[name: string, bytes: Uint8Array]> {
  checkSolution(solution);
  if (typeof name !== 'string' || !/^[^/\\\p{Cc}]+$/u.test(name))
    throw new HjdgError('invalid-field', 'expected a file name, with no folder or extension.', {
      field: 'name',
    });
  const [times, names] = [seriesTimes(solution), seriesNames(solution, name)];
  const entries = times.map(
    (time, index) => `<DataSet timestep="${time}" file="${escapeXml(names[index])}"/>\n`,
  );
  return {
    *[Symbol.iterator]() {
      for (const [index, time] of times.entries()) yield [names[index], writeVtu(solution.at(time), options)];
      yield [
        `${name}.pvd`,
        concatenate([
          '<?xml version="1.0"?>\n<VTKFile type="Collection" version="0.1">\n<Collection>\n',
          ...entries,
          '</Collection>\n</VTKFile>\n',
        ]),
      ];
    },
  };
}
