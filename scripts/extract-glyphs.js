// Turns the font into a module of outlines, so that a picture needs no font file and no font parser.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import opentype from 'opentype.js';

const FOLDER = 'node_modules/@fontsource/arimo';
const UNITS = 512;
const glyphs = {};

for (const script of ['latin', 'latin-ext', 'greek', 'cyrillic']) {
  const bytes = readFileSync(`${FOLDER}/files/arimo-${script}-400-normal.woff`);
  const font = opentype.parse(Uint8Array.from(bytes).buffer);
  for (const [code, index] of Object.entries(font.tables.cmap.glyphIndexMap)) {
    // Of the extended Latin letters, those of European languages.
    if (index === 0 || code < 32 || (script === 'latin-ext' && code > 0x21b)) continue;
    const glyph = font.glyphs.get(index);
    const round = (length) => Math.round((length * UNITS) / font.unitsPerEm);
    const outline = glyph.path.commands.map(({ type, x1, y1, x, y }) => {
      if (type === 'C') throw new Error('The font has cubic curves, which font.ts does not read.');
      return type === 'Z' ? '' : type + (type === 'Q' ? [x1, y1, x, y] : [x, y]).map(round).join(' ');
    });
    glyphs[String.fromCodePoint(code)] ??= [round(glyph.advanceWidth), outline.join('')];
  }
}

// The minifier keeps a comment that starts with /*!, so the licence travels with the outlines.
const licence = `/*! Glyph outlines from Arimo.\n\n${readFileSync(`${FOLDER}/LICENSE`, 'utf8')}*/`;
mkdirSync('build', { recursive: true });
writeFileSync(
  'build/glyphs.js',
  `export const unitsPerEm = ${UNITS};\nexport const glyphs = ${licence} ${JSON.stringify(glyphs)};\n`,
);
writeFileSync(
  'build/glyphs.d.ts',
  `export declare const unitsPerEm: number;
export declare const glyphs: Readonly<Record<string, [advance: number, outline: string] | undefined>>;\n`,
);
