import { clamp } from '../fit-view.js';
import type { Frame } from '../messages.js';
import type { Drawing, View } from '../scene.js';
import { byId, figure } from './dom.js';
import type { Chart } from './draw/chart.js';
import { drawCurve } from './draw/curve.js';
import { drawCursor, drawDraft } from './draw/marks.js';
import { drawPlane } from './draw/plane.js';
import { drawSolid } from './draw/solid.js';
import { simplify } from './simplify.js';

type Tool = 'pick' | Drawing['tool'];

const ARROWS: Record<string, number[] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};
/** Presses of an arrow that cross the picture. */
const KEY_STEPS = 40;
/** Half a wall's width, as a share of the picture's shorter side. */
const WALL_RADIUS = 0.025;
const HINTS = {
  pick: 'Click a state, or use the arrows and Enter.',
  draw: 'Drag an obstacle, or press Enter, arrows, Enter.',
  turn: 'Drag or use the arrows to turn the set.',
};

export interface StageListener {
  onView(change: Partial<View>): void;
  onDrawing(drawing: Drawing): void;
  say(text: string): void;
}

/** The picture, and what pointer and keyboard do on it. Both move one cursor, held as shares of the axes. */
export class Stage {
  readonly #canvas = byId('picture', HTMLCanvasElement);
  #shown?: { frame: Frame; view: View };
  #chart?: Chart;
  #tool: Tool = 'pick';
  #cursor = [0.5, 0.5];
  #isKeyed = false;
  #draft?: Drawing;
  #pointer?: number[];
  #isPaintDue = false;

  constructor(private readonly listener: StageListener) {
    const canvas = this.#canvas;
    new ResizeObserver(() => this.#repaint()).observe(canvas);
    byId('tools', HTMLElement).onchange = ({ target }) => {
      this.#tool = (target as HTMLInputElement).value as Tool;
      this.#abandon();
    };
    canvas.onpointerdown = (event) => this.#press(event);
    canvas.onpointermove = (event) => this.#drag(event);
    canvas.onpointerup = () => this.#release();
    canvas.onpointercancel = canvas.onblur = () => {
      this.#isKeyed = false;
      this.#abandon();
    };
    canvas.onfocus = () => {
      this.#isKeyed = canvas.matches(':focus-visible');
      this.#repaint();
    };
    canvas.onkeydown = (event) => {
      if (!event.altKey && !event.ctrlKey && !event.metaKey && this.#key(event)) event.preventDefault();
    };
  }

  show(frame: Frame, view: View): void {
    this.#shown = { frame, view };
    this.#repaint();
  }

  /** Dims a picture that no longer matches the form. */
  set isStale(isStale: boolean) {
    this.#canvas.classList.toggle('stale', isStale);
  }

  #press(event: PointerEvent): void {
    if (event.button !== 0 || !event.isPrimary) return;
    if (this.#chart?.sharesAt(event.offsetX, event.offsetY).some((share) => share < 0 || share > 1)) return;
    this.#canvas.setPointerCapture(event.pointerId);
    [this.#pointer, this.#isKeyed] = [[event.offsetX, event.offsetY], false];
    if (!this.#chart) return;
    this.#cursor = this.#chart.sharesAt(event.offsetX, event.offsetY);
    if (this.#tool !== 'pick') this.#begin(this.#tool);
  }

  #drag({ offsetX, offsetY, isPrimary }: PointerEvent): void {
    if (!this.#pointer || !isPrimary) return;
    const [x, y] = this.#pointer;
    this.#pointer = [offsetX, offsetY];
    if (!this.#chart) return this.#turn((offsetX - x) / 120, (offsetY - y) / 120);
    this.#moveTo(this.#chart.sharesAt(offsetX, offsetY));
    if (this.#tool === 'pick') this.#pick();
  }

  #release(): void {
    if (this.#pointer && this.#chart) {
      if (this.#tool === 'pick') this.#pick();
      else this.#finish();
    }
    this.#pointer = undefined;
  }

  /** Whether the key means something here. */
  #key({ key, shiftKey }: KeyboardEvent): boolean {
    const arrow = ARROWS[key];
    if (!this.#chart) {
      if (arrow) this.#turn(arrow[0] / 8, -arrow[1] / 8);
      return Boolean(arrow);
    }
    if (arrow) {
      this.#moveTo(this.#cursor.map((share, at) => share + (arrow[at] * (shiftKey ? 5 : 1)) / KEY_STEPS));
      this.listener.say(this.#describeCursor());
    } else if (key === 'Enter' || key === ' ') {
      if (this.#tool === 'pick') this.#pick();
      else if (this.#draft) this.#finish();
      else this.#begin(this.#tool);
    } else if (key === 'Escape') {
      if (!this.#draft) this.listener.onView({ isPicked: false });
      this.#abandon();
    } else return false;
    this.#isKeyed = true;
    this.#repaint();
    return true;
  }

  /** The cursor's coordinates, rounded to about a pixel. */
  #point(): number[] {
    const { lower = [], upper = [] } = this.#shown?.frame.picture ?? {};
    return this.#cursor.map((share, at) => {
      if (at >= lower.length) return 0;
      const digits = clamp(3 - Math.floor(Math.log10(upper[at] - lower[at])), 0, 100);
      return Number((lower[at] + share * (upper[at] - lower[at])).toFixed(digits));
    });
  }

  #describeCursor(): string {
    const point = this.#point();
    return (
      this.#shown?.frame.picture.names.map((name, at) => `${name} = ${figure(point[at])}`).join(', ') ?? ''
    );
  }

  #moveTo(shares: number[]): void {
    this.#cursor = shares.map((share) => clamp(share, 0, 1));
    const draft = this.#draft;
    if (!draft) return;
    draft.points = [...(draft.tool === 'wall' ? draft.points : draft.points.slice(0, 1)), this.#point()];
    this.#repaint();
  }

  #turn(right: number, down: number): void {
    if (!this.#shown) return;
    const { yaw, pitch } = this.#shown.view;
    this.listener.onView({ yaw: yaw + right, pitch: clamp(pitch + down, -Math.PI / 2, Math.PI / 2) });
  }

  #pick(): void {
    if (!this.#shown) return;
    const { frame, view } = this.#shown;
    const point = this.#point();
    const state = view.state.map((own, axis) => point[frame.picture.axes.indexOf(axis)] ?? own);
    this.listener.onView({ state, isPicked: true });
  }

  #begin(tool: Drawing['tool']): void {
    if (!this.#shown) return;
    const { axes, lower, upper } = this.#shown.frame.picture;
    const radius = Number(
      (WALL_RADIUS * Math.min(...upper.map((high, at) => high - lower[at]))).toPrecision(2),
    );
    this.#draft = { tool: axes.length === 1 ? 'box' : tool, axes, points: [this.#point()], radius };
    this.listener.say('Drawing. Enter ends it, and Escape drops it.');
    this.#repaint();
  }

  #finish(): void {
    const draft = this.#draft;
    this.#abandon();
    if (draft) this.listener.onDrawing({ ...draft, points: simplify(draft.points, draft.radius / 4) });
  }

  #abandon(): void {
    this.#draft = this.#pointer = undefined;
    this.#repaint();
  }

  #repaint(): void {
    if (this.#isPaintDue) return;
    this.#isPaintDue = true;
    requestAnimationFrame(() => {
      this.#isPaintDue = false;
      this.#paint();
    });
  }

  #paint(): void {
    const canvas = this.#canvas;
    const context = canvas.getContext('2d');
    if (!this.#shown || !context) return;
    const { frame, view } = this.#shown;
    const { picture, probe } = frame;
    const action = picture.kind === 'solid' ? 'turn' : this.#tool === 'pick' ? 'pick' : 'draw';
    byId('hint', HTMLElement).textContent = HINTS[action];
    byId('tools', HTMLElement).hidden = action === 'turn';
    canvas.classList.toggle('solid', action === 'turn');
    canvas.classList.toggle('dragged', action !== 'pick');

    const sheet = {
      context,
      width: canvas.clientWidth,
      height: canvas.clientHeight,
      density: Math.min(devicePixelRatio, 2),
    };
    [canvas.width, canvas.height] = [sheet.width, sheet.height].map((length) =>
      Math.round(length * sheet.density),
    );
    context.scale(sheet.density, sheet.density);
    context.font = '12px system-ui, sans-serif';
    context.lineJoin = context.lineCap = 'round';
    if (picture.kind === 'solid') {
      this.#chart = undefined;
      return drawSolid(sheet, picture, view, probe);
    }
    const chart =
      picture.kind === 'plane'
        ? drawPlane(sheet, picture, view, probe)
        : drawCurve(sheet, picture, view, probe);
    this.#chart = chart;
    if (this.#draft) drawDraft(chart, this.#draft);
    if (this.#isKeyed) drawCursor(chart, this.#cursor, this.#describeCursor());
  }
}
