export { type CsvOptions, readCsv } from './csv/read.js';
export { readGmsh } from './gmsh/read.js';
export { readNpy } from './npy.js';
export { writeVtkSeries, writeVtu } from './vtk.js';
export { writeCsv, writeNpy, writeNpz } from './write-grids.js';
