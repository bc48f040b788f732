export const INK = '#18262d';
export const FAINT = '#566770';
export const PATH = '#d6245f';
export const CURVE = '#0f5c6e';

export type Colour = readonly number[];

export const SHADES = 256;

/** Evenly spaced stops, blended to `SHADES` colours. */
function ramp(...stops: number[]): Colour[] {
  return Array.from({ length: SHADES }, (_, shade) => {
    const place = (shade / (SHADES - 1)) * (stops.length - 1);
    const index = Math.min(Math.floor(place), stops.length - 2);
    return [16, 8, 0].map((shift) => {
      const [from, to] = [(stops[index] >> shift) & 255, (stops[index + 1] >> shift) & 255];
      return Math.round(from + (place - index) * (to - from));
    });
  });
}

export const RISING = ramp(0x24427a, 0x1f7a94, 0x45ab9c, 0xa5d6a0, 0xf8f1bd);
export const INSIDE = ramp(0x17708a, 0x58b0b4, 0xb9e2dc);
export const OUTSIDE = ramp(0xfdf8ee, 0xf6dfb4, 0xe5ad72);
export const UNREACHED: Colour = [243, 245, 244];
export const OBSTACLE: Colour = [62, 72, 82];
export const LINE: Colour = [16, 38, 48];

export const css = (colour: Colour, opacity = 1): string => `rgb(${colour.join(' ')} / ${opacity})`;
