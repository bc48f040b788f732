export { readGmsh } from './gmsh/read.js';
