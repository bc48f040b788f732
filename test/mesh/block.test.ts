import fc from 'fast-check';
import { expect, it } from 'vitest';
import { evenlySpaced, product, range } from '../../src/base/lists.js';
import { Block } from '../../src/mesh/block.js';
import { BoxMesh } from '../../src/mesh/box-mesh.js';
import { CellGrid } from '../../src/mesh/cell-grid.js';
import { blockPeers } from '../../src/mesh/peers.js';
import { Runtime } from '../../src/runtime/runtime.js';

const axis = fc.record({ ranks: fc.integer({ min: 1, max: 3 }), spare: fc.nat(3), isPeriodic: fc.boolean() });

/** Each cell's middle, as text. */
function namesOf(mesh) {
  const points = mesh.points([0.5]);
  return range(mesh.cells).map((cell) => String(points.point(cell)));
}

it('blocks share out a box, and an exchange shows each cell its true neighbours', () => {
  fc.assert(
    fc.property(fc.array(axis, { minLength: 1, maxLength: 3 }), (axes) => {
      const layout = axes.map(({ ranks }) => ranks);
      const box = new BoxMesh(
        axes.map(({ ranks, spare }) => evenlySpaced(0, 1, ranks + spare + 1)),
        axes.map(({ isPeriodic }) => isPeriodic),
      );
      const names = namesOf(box);
      const { heap } = new Runtime();
      // One thread plays every rank: a first exchange posts the messages, and a second delivers them.
      const mail = new Map();
      const ranks = range(product(layout)).map((rank) => {
        const block = new Block(box, rank, layout);
        const grid = new CellGrid(heap, block, block.basis(1), []);
        const field = grid.allocateField();
        const numbers = namesOf(block).map((name) => names.indexOf(name));
        grid.view(field).fill(NaN);
        for (const cell of grid.all.cells) grid.view(field, cell, 1).fill(numbers[cell]);
        let turn = 0;
        const shift = (send, to, receive, from) => {
          const tag = turn++ % block.haloShifts.length;
          mail.set(`${rank} ${to} ${tag}`, send.slice());
          receive.set(mail.get(`${from} ${rank} ${tag}`) ?? []);
        };
        return { block, grid, field, numbers, peers: blockPeers({ shift }, block, heap, grid) };
      });
      for (const { peers, field } of [...ranks, ...ranks]) peers.exchange(field);

      const owned = ranks.flatMap(({ grid, numbers }) => Array.from(grid.all.cells, (cell) => numbers[cell]));
      expect(owned.sort((a, b) => a - b)).toEqual(range(box.cells));
      for (const { block, grid, field, numbers } of ranks) {
        const faces = [...grid.all.cells].flatMap((cell) => range(box.cellFaces).map((face) => [cell, face]));
        const seen = faces
          .map(([cell, face]) => block.across(cell, face))
          .map((other) => (other < 0 ? -1 : grid.view(field, other, 1).at(-1)));
        expect(seen).toEqual(faces.map(([cell, face]) => box.across(numbers[cell], face)));
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});
