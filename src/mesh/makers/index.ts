export { meshes } from './meshes.js';
