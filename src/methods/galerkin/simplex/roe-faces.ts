import { range } from '../../../base/lists.js';
import type { SimplexGrid } from '../../../mesh/simplex-grid.js';
import { RoeFlux } from '../common/roe.js';
import type { Context, Measurement } from '../common/scheme.js';
import { penaltyStiffness } from '../common/stability.js';
import type { SimplexBoundary } from './boundary.js';
import type { SimplexBatch } from './cells.js';

/** The face integrals of Cheng and Wang's scheme on simplices. The returned function adds a batch's to its residual. */
export function roeFaces(
  context: Context<SimplexGrid>,
  batch: SimplexBatch,
  boundary: SimplexBoundary,
): (
  field: number,
  time: number,
  scales: readonly number[],
  residual: number,
  measurement: Measurement,
) => void {
  const {
    runtime: { heap, kernels },
    grid,
    hamiltonian,
  } = context;
  const { dimension, faceNodes, cellNodes, onFaces, mesh } = grid;
  const roe = new RoeFlux(context, batch, faceNodes, penaltyStiffness(context.method));
  const { pointBatch } = roe;
  const { rows } = pointBatch;

  const geometrySize = dimension * (dimension + 1);
  const geometryAcross = batch.reader(
    mesh.orders.map((order) =>
      order.flatMap((corner) => range(dimension).map((axis) => corner * dimension + axis)),
    ),
    geometrySize,
  );
  const everyFace = onFaces.flat();
  const tables = batch.tabulate(everyFace);
  const tableSize = (dimension + 1) * faceNodes;
  const operators = onFaces.map((positions, face) => ({
    differentiate: batch.sparse(batch.slopesAt(positions)),
    lift: batch.lift(face, 1),
    tableAcross: batch.reader(grid.mirrors(positions, everyFace), tableSize),
  }));

  const allocate = (...sizes: number[]): number[] => sizes.map((size) => batch.allocate(size));
  const [beyond, differences, geometryBeyond] = allocate(cellNodes, cellNodes, geometrySize);
  const [normals, widths, noWidths] = allocate(dimension, 1, 1);
  const [jumps, terms, unused, derivatives] = allocate(
    faceNodes,
    faceNodes,
    faceNodes,
    dimension * faceNodes,
  );
  const [polynomialSlopes, slopes, speeds] = allocate(2 * faceNodes, 2 * faceNodes, 2 * faceNodes);
  const ownTables = tables.map(() => batch.allocate(tableSize));

  /** Leaves the jumps, and the gradients on both sides with their normal `slopes`. Returns the largest inner jump. */
  const loadFace = (field: number, face: number): number => {
    const { count } = batch;
    const { differentiate } = operators[face];
    const hasBoundary = batch.across(face, field, beyond);
    batch.across(face, field, differences, batch.values);
    geometryAcross(face, grid.geometry, geometryBeyond);
    batch.traces[face](differences, jumps);
    const largest = kernels.largestSize(jumps, roe.length);
    differentiate(batch.values, derivatives);
    kernels.toGradient(pointBatch.address, 0, faceNodes, count, batch.geometry, derivatives);
    differentiate(beyond, derivatives);
    kernels.toGradient(pointBatch.address, roe.length, faceNodes, count, geometryBeyond, derivatives);
    kernels.findNormals(dimension, count, batch.point(batch.geometry, face * dimension), normals, widths);
    kernels.normalComponents(
      pointBatch.address,
      pointBatch.row(rows.gradient),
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
        batch.cells,
        count,
        face,
        jumps,
        batch.point(slopes, faceNodes),
      );
    kernels.shareTangents(pointBatch.address, faceNodes, count, normals, polynomialSlopes, slopes);
    return largest;
  };

  return (field, time, scales, residual, measurement) => {
    tables.forEach((table, index) => batch.gather(table, ownTables[index], batch.cells, tableSize));
    for (const face of batch.faces) {
      measurement.jump = Math.max(measurement.jump, loadFace(field, face));
      if (hamiltonian.usesValue) {
        batch.traces[face](batch.values, pointBatch.row(rows.value));
        roe.mirror(rows.value);
      }
      tables.forEach((table, index) => {
        heap.copy(
          batch.point(ownTables[index], face * faceNodes),
          pointBatch.row(rows.coefficient + index),
          8 * roe.length,
        );
        operators[face].tableAcross(face, table, roe.outside(rows.coefficient + index));
      });
      roe.evaluate(time, scales);
      kernels.normalComponents(
        pointBatch.address,
        pointBatch.row(rows.speed),
        2 * faceNodes,
        batch.count,
        normals,
        speeds,
      );
      roe.findSpeeds(slopes, speeds, 1, scales[0]);
      const values = {
        jump: jumps,
        insideSlope: slopes,
        outsideSlope: batch.point(slopes, faceNodes),
        insideWidths: widths,
        outsideWidths: noWidths,
      };
      roe.findTerms(values, faceNodes, 1, terms, unused);
      operators[face].lift(terms, residual, 0, residual);
    }
    // A face's area over the volume is as many times the inverse height as there are axes.
    const seen = { ...measurement, rate: 0 };
    roe.report(seen);
    Object.assign(measurement, {
      rate: Math.max(measurement.rate, seen.rate / dimension),
      damping: seen.damping,
    });
  };
}
