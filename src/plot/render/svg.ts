import { FONT_FAMILY } from '../font.js';
import type { Line, Mark, Scene } from '../scene.js';

const escape = (text: string): string => text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

const short = (value: number): number => Number(value.toFixed(2));

const pathOf = (lines: readonly Line[], end: string): string =>
  lines.map((line) => `M${line.map((point) => point.map(short).join(' ')).join(' ')}${end}`).join('');

function element(mark: Mark): string {
  const opacity = mark.opacity === undefined ? '' : ` opacity="${mark.opacity}"`;
  if (mark.kind === 'fill') return `<path fill="${mark.color}"${opacity} d="${pathOf(mark.lines, 'Z')}"/>`;
  if (mark.kind === 'stroke') {
    const dash = mark.dash ? ` stroke-dasharray="${mark.dash.map(short).join(' ')}"` : '';
    return `<path fill="none" stroke="${mark.color}" stroke-width="${short(mark.width)}"${dash}${opacity} d="${pathOf(mark.lines, '')}"/>`;
  }
  const [x, y] = mark.at.map(short);
  const turn = mark.isVertical ? ` transform="rotate(-90 ${x} ${y})"` : '';
  return `<text x="${x}" y="${y}" font-size="${short(mark.size)}" text-anchor="${mark.anchor}" fill="${mark.color}"${turn}>${escape(mark.text)}</text>`;
}

export function renderSvg({ title, width, height, frame, data, annotations }: Scene): string {
  const { left, top } = frame;
  const [across, down] = [frame.right - left, frame.bottom - top];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="${FONT_FAMILY}" stroke-linejoin="round" stroke-linecap="round">`,
    ...(title ? [`<title>${escape(title)}</title>`] : []),
    `<rect width="${width}" height="${height}" fill="#ffffff"/>`,
    // An inner viewport clips without an id, which two pictures in one page would share.
    `<svg x="${left}" y="${top}" width="${across}" height="${down}" viewBox="${left} ${top} ${across} ${down}" overflow="hidden">`,
    ...data.map(element),
    '</svg>',
    ...annotations.map(element),
    '</svg>\n',
  ].join('\n');
}
