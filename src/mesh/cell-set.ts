/** Cells in the order that they were added, each once. Emptying it takes no pass over the mesh. */
export class CellSet {
  cells: number[] = [];
  private readonly addedIn: Uint32Array;
  private round = 1;

  constructor(meshCells: number) {
    this.addedIn = new Uint32Array(meshCells);
  }

  reset(cells: readonly number[]): void {
    this.cells = [];
    this.round++;
    for (const cell of cells) this.add(cell);
  }

  has(cell: number): boolean {
    return this.addedIn[cell] === this.round;
  }

  add(cell: number): void {
    if (this.has(cell)) return;
    this.addedIn[cell] = this.round;
    this.cells.push(cell);
  }
}
