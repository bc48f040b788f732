import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { plotPng, plotSvg } from 'hjdg/plot';
import { PAPERS } from './gallery-figures.js';

const DOCS = new URL('../../docs/', import.meta.url);
const WIDTH = 380;

/** Rewrites docs/gallery.md and docs/gallery/, once every picture is drawn. */
export async function drawGallery(): Promise<void> {
  const files = new Map<string, string | Uint8Array>();
  const sections = [
    '# Gallery',
    "The figures of five papers, solved again and drawn by [`hjdg/plot`](pictures.md). `npm run gallery` writes this page from the problems in `examples/papers/`, in about three minutes. [Papers](papers.md) has the references and the errors. A surface in a paper is filled contours here. Where a problem has no closed form, 'exact' is a fine finite-difference solution.",
  ];
  for (const [key, paper] of Object.entries(PAPERS)) {
    const images: { figure: string; markdown: string }[] = [];
    for await (const { figure, title, result, options = {} } of paper.panels()) {
      console.error(`${paper.heading}, Figure ${figure}`);
      const part = images.filter((image) => image.figure === figure).length + 1;
      const all = { ...options, title: `Fig. ${figure}: ${title}`, width: WIDTH };
      // Curves are smaller as SVG, and filled contours as PNG.
      const isCurve = result.dimension === 1 || options.slice !== undefined;
      const file = `gallery/${key}-${figure}-${part}.${isCurve ? 'svg' : 'png'}`;
      files.set(file, (isCurve ? plotSvg : plotPng)(result, all));
      images.push({ figure, markdown: `![${all.title}](${file})` });
    }
    images.sort((a, b) => a.figure.localeCompare(b.figure, 'en', { numeric: true }));
    sections.push(`## ${paper.heading}`, paper.note, images.map(({ markdown }) => markdown).join('\n'));
  }
  files.set('gallery.md', `${sections.join('\n\n')}\n`);
  rmSync(new URL('gallery', DOCS), { recursive: true, force: true });
  mkdirSync(new URL('gallery', DOCS));
  for (const [file, contents] of files) writeFileSync(new URL(file, DOCS), contents);
}
