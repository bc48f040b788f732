import { range } from '../../basis/lists.js';
import type { SimplexGrid } from '../../mesh/simplex-grid.js';
import { RoeFlux } from '../roe.js';
import type { Parts, Reading } from '../scheme.js';
import { penaltyStiffness } from '../stability.js';
import type { SimplexBoundary } from './boundary.js';
import type { SimplexLots } from './cells.js';

/** The face integrals of Cheng and Wang's scheme on simplices. The returned function adds a lot's to its residual. */
export function roeFaces(
  parts: Parts<SimplexGrid>,
  lot: SimplexLots,
  boundary: SimplexBoundary,
): (field: number, time: number, scales: readonly number[], residual: number, reading: Reading) => void {
  const {
    runtime: { heap, kernels },
    grid,
    hamiltonian,
  } = parts;
  const { dimension, faceNodes, cellNodes, onFaces, mesh } = grid;
  const roe = new RoeFlux(parts, lot, faceNodes, penaltyStiffness(parts.method));
  const { batch } = roe;
  const { rows } = batch;

  const geometrySize = dimension * (dimension + 1);
  const geometryAcross = lot.reader(
    mesh.orders.map((order) =>
      order.flatMap((corner) => range(dimension).map((axis) => corner * dimension + axis)),
    ),
    geometrySize,
  );
  const everyFace = onFaces.flat();
  const tables = lot.tabulate(everyFace);
  const tableSize = (dimension + 1) * faceNodes;
  const operators = onFaces.map((positions, face) => ({
    differentiate: lot.sparse(lot.slopesAt(positions)),
    lift: lot.lift(face, 1),
    tableAcross: lot.reader(grid.mirrors(positions, everyFace), tableSize),
  }));

  const allocate = (...sizes: number[]): number[] => sizes.map((size) => lot.allocate(size));
  const [beyond, differences, geometryBeyond] = allocate(cellNodes, cellNodes, geometrySize);
  const [normals, widths, noWidths] = allocate(dimension, 1, 1);
  const [jumps, terms, unused, derivatives] = allocate(
    faceNodes,
    faceNodes,
    faceNodes,
    dimension * faceNodes,
  );
  const [polynomialSlopes, slopes, speeds] = allocate(2 * faceNodes, 2 * faceNodes, 2 * faceNodes);
  const ownTables = tables.map(() => lot.allocate(tableSize));

  /** Leaves the jumps, and the gradients on both sides with their normal `slopes`. Returns the largest inner jump. */
  const loadFace = (field: number, face: number): number => {
    const { count } = lot;
    const { differentiate } = operators[face];
    const hasBoundary = lot.across(face, field, beyond);
    lot.across(face, field, differences, lot.values);
    geometryAcross(face, grid.geometry, geometryBeyond);
    lot.traces[face](differences, jumps);
    const largest = kernels.largestSize(jumps, roe.length);
    differentiate(lot.values, derivatives);
    kernels.toGradient(batch.address, 0, faceNodes, count, lot.geometry, derivatives);
    differentiate(beyond, derivatives);
    kernels.toGradient(batch.address, roe.length, faceNodes, count, geometryBeyond, derivatives);
    kernels.findNormals(dimension, count, lot.point(lot.geometry, face * dimension), normals, widths);
    kernels.normalComponents(
      batch.address,
      batch.row(rows.gradient),
      2 * faceNodes,
      count,
      normals,
      polynomialSlopes,
    );
    heap.copy(polynomialSlopes, slopes, 16 * roe.length);
    if (hasBoundary)
      kernels.imposeBoundaries(
        boundary.address,
        field,
        lot.cells,
        count,
        face,
        jumps,
        lot.point(slopes, faceNodes),
      );
    kernels.shareTangents(batch.address, faceNodes, count, normals, polynomialSlopes, slopes);
    return largest;
  };

  return (field, time, scales, residual, reading) => {
    tables.forEach((table, index) => lot.gather(table, ownTables[index], lot.cells, tableSize));
    for (const face of lot.faces) {
      reading.jump = Math.max(reading.jump, loadFace(field, face));
      if (hamiltonian.usesValue) {
        lot.traces[face](lot.values, batch.row(rows.value));
        roe.mirror(rows.value);
      }
      tables.forEach((table, index) => {
        heap.copy(
          lot.point(ownTables[index], face * faceNodes),
          batch.row(rows.coefficient + index),
          8 * roe.length,
        );
        operators[face].tableAcross(face, table, roe.outside(rows.coefficient + index));
      });
      roe.evaluate(time, scales);
      kernels.normalComponents(
        batch.address,
        batch.row(rows.speed),
        2 * faceNodes,
        lot.count,
        normals,
        speeds,
      );
      roe.findSpeeds(slopes, speeds, 1, scales[0]);
      const values = {
        jump: jumps,
        insideSlope: slopes,
        outsideSlope: lot.point(slopes, faceNodes),
        insideWidths: widths,
        outsideWidths: noWidths,
      };
      roe.findTerms(values, faceNodes, 1, terms, unused);
      operators[face].lift(terms, residual, 0, residual);
    }
    // A face's area over the volume is as many times the inverse height as there are axes.
    const seen = { ...reading, rate: 0 };
    roe.report(seen);
    Object.assign(reading, { rate: Math.max(reading.rate, seen.rate / dimension), damping: seen.damping });
  };
}
