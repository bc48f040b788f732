// Draws the papers' figures into docs/gallery/.
import { drawGallery } from './gallery-page.js';

await drawGallery();
