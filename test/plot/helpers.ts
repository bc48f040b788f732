import { decode } from 'fast-png';
import { plotPng, plotSvg } from 'hjdg/plot';
import { SaxesParser } from 'saxes';

/** The elements of a document, in order. Throws unless it is well-formed XML. */
export function parseXml(source) {
  const [elements, open, parser] = [[], [], new SaxesParser()];
  parser.on('opentag', ({ name, attributes }) => {
    open.push({ name, ...attributes, text: '', isData: open.length === 2 });
    elements.push(open.at(-1));
  });
  parser.on('text', (text) => open.length > 0 && (open.at(-1).text += text));
  parser.on('closetag', () => open.pop());
  parser.write(source).close();
  return elements;
}

export const rgb = (color) => [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));

const numberIn = (text) => Number(text.replaceAll('−', '-'));

/** Reads a picture as a person would: places by the axes' labels, and colours by the bar's. */
export function read(result, options = {}) {
  const elements = parseXml(plotSvg(result, { width: 300, ...options }));
  const frame = elements.filter(({ name }) => name === 'svg')[1];
  const [left, top] = [Number(frame.x), Number(frame.y)];
  const [right, bottom] = [left + Number(frame.width), top + Number(frame.height)];
  const texts = elements.filter(({ name }) => name === 'text');
  const numbers = texts.filter(({ text }) => !Number.isNaN(numberIn(text)));
  // A label's baseline is about a third of its size below its tick.
  const height = (label) => label.y - 0.355 * label['font-size'];
  const axis = (anchor, place) => {
    const labels = numbers.filter((label) => label['text-anchor'] === anchor);
    const [[a, p], [b, q]] = [labels[0], labels.at(-1)].map((own) => [numberIn(own.text), place(own)]);
    return {
      toPixel: (x) => p + ((x - a) * (q - p)) / (b - a),
      toValue: (r) => a + ((r - p) * (b - a)) / (q - p),
    };
  };
  const [across, up] = [axis('middle', ({ x }) => Number(x)), axis('end', height)];

  let png;
  const image = () => (png ??= decode(plotPng(result, { width: 300, ...options }), { checkCrc: true }));
  const pixel = (x, y) => {
    const at = 3 * (Math.floor(y) * image().width + Math.floor(x));
    return [...image().data.subarray(at, at + 3)];
  };
  const linesOf = ({ d }) =>
    d
      .split('M')
      .slice(1)
      .map((line) =>
        [...line.matchAll(/(\S+) ([^ Z]+)/g)].map(([, x, y]) => [across.toValue(x), up.toValue(y)]),
      );
  return {
    elements,
    frame: { left, top, right, bottom },
    texts: texts.map(({ text }) => text),
    image,
    pixel,
    colorAt: (x, y) => pixel(across.toPixel(x), up.toPixel(y)),
    /** The values that the colour bar gives the colour at a point. */
    valuesAt(x, y) {
      const [bar, color] = [axis('start', height), String(this.colorAt(x, y))];
      const column = right + 1.5 * (numbers[0]['font-size'] / 0.9);
      const rows = [...Array(bottom).keys()].filter(
        (row) => row >= top && String(pixel(column, row)) === color,
      );
      return [bar.toValue(rows.at(-1) + 2), bar.toValue(rows[0] - 1)];
    },
    /** The lines of each stroke in the frame, in the axes' units. */
    strokes: (holds = () => true) =>
      elements
        .filter((own) => own.isData && own.stroke && own.stroke !== '#ffffff' && holds(own))
        .map(linesOf),
  };
}
