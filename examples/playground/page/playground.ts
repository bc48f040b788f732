import { fitView } from '../fit-view.js';
import { type Extent, type Format, type Frame, INTERVALS, type Outcome } from '../messages.js';
import { type Drawing, MAX_DRAWINGS, type Setup, type View } from '../scene.js';
import { byId, element, figure } from './dom.js';
import { Form } from './form.js';
import { showNotice } from './notice.js';
import { Player } from './player.js';
import { showReadout } from './readout.js';
import { SolverClient, Stopped } from './solver-client.js';
import { Stage } from './stage.js';
import { ViewControls } from './view-controls.js';

/** The pause in typing after which the form is solved. */
const TYPING_MILLISECONDS = 300;

const write = (id: string, text: string): void => void (byId(id, HTMLElement).textContent = text);
const say = (text: string): void => write('spoken', text);

function report(error: unknown): void {
  if (!(error instanceof Stopped)) showNotice((error as Error).message);
}

function summary({ extent, fault, isCancelled }: Outcome): string {
  if (!extent) return fault ? 'Not solved: see the message' : 'Cancelled';
  if (fault || isCancelled) return `${fault ? 'Failed' : 'Cancelled'} at t = ${figure(extent.time)}`;
  const [cells, steps] = [extent.stats.cells, extent.stats.steps].map((count) => count.toLocaleString('en'));
  return `Solved in ${figure(extent.stats.seconds, 2)} s · ${cells} cells · ${steps} steps`;
}

/** Keeps the solver and the picture in step with the form. */
export class Playground {
  readonly #client = new SolverClient();
  readonly #form: Form;
  readonly #controls = new ViewControls((change) => {
    if ('moment' in change) this.#pause();
    this.#look(change);
  });
  readonly #stage = new Stage({
    onView: (change) => this.#look(change),
    onDrawing: (one) => this.#draw(one),
    say,
  });
  readonly #player = new Player(
    (moment) => this.#look({ moment }),
    () => write('play', this.#player.isPlaying ? 'Pause' : 'Play'),
  );
  #extent?: Extent;
  #frame?: Frame;
  /** Counts solves, so that replies to earlier ones can be told apart. */
  #turn = 0;
  #isSolving = false;
  /** Whether the time shown was chosen, and so stays through edits. */
  #isHeld = false;
  #typing?: ReturnType<typeof setTimeout>;
  #isFetching = false;
  #isFrameDue = false;

  constructor(
    public setup: Setup,
    private readonly onEdit: () => void,
  ) {
    this.#form = new Form(setup.scene, (control) => {
      if (control !== 'title') return this.#edited(TYPING_MILLISECONDS);
      this.#showScene();
      onEdit();
    });
    byId('run', HTMLElement).onclick = () =>
      void (this.#isSolving ? this.#client.interrupt() : this.#solve());
    byId('play', HTMLElement).onclick = () => {
      if (this.#player.isPlaying) return this.#pause();
      this.#isHeld = false;
      this.#player.play(this.setup.view.moment);
    };
    byId('undo', HTMLElement).onclick = () => this.#keepDrawings(this.setup.scene.drawings.slice(0, -1));
    byId('clear', HTMLElement).onclick = () => this.#keepDrawings([]);
    for (const button of byId('downloads', HTMLElement).querySelectorAll('button'))
      button.onclick = () => void this.#download(button);
  }

  open(setup: Setup): void {
    this.#player.pause();
    this.setup = structuredClone(setup);
    this.#extent = this.#frame = undefined;
    this.#isHeld = setup.view.moment < 1;
    this.#stage.isStale = true;
    this.#form.show(this.setup.scene);
    this.#form.mark();
    this.#showScene();
    void this.#solve();
  }

  /** With the time only if it was chosen, so that a link made in mid-play plays too. */
  get shared(): Setup {
    const { scene, view } = this.setup;
    return { scene, view: { ...view, moment: this.#isHeld ? view.moment : 1 } };
  }

  #pause(): void {
    this.#player.pause();
    this.#isHeld = true;
  }

  #showScene(): void {
    const { title, drawings } = this.setup.scene;
    write('heading', title || 'Untitled');
    document.title = `${title || 'Untitled'} · hjdg playground`;
    for (const id of ['undo', 'clear']) byId(id, HTMLButtonElement).disabled = drawings.length === 0;
  }

  #edited(delay: number): void {
    this.#showScene();
    this.#showSolving();
    // What is still running answers to a form that is gone.
    this.#turn++;
    clearTimeout(this.#typing);
    this.#typing = setTimeout(() => {
      this.onEdit();
      void this.#solve();
    }, delay);
  }

  #draw(drawing: Drawing): void {
    const { drawings } = this.setup.scene;
    if (drawings.length < MAX_DRAWINGS) this.#keepDrawings([...drawings, drawing]);
    else showNotice(`There is room for ${MAX_DRAWINGS} drawings. Undo some first.`);
  }

  #keepDrawings(drawings: Drawing[]): void {
    this.setup.scene.drawings = drawings;
    // The buttons that remove them are about to be disabled.
    if (drawings.length === 0) byId('picture', HTMLElement).focus();
    this.#edited(0);
  }

  #showSolving(fraction = 0): void {
    write('status', fraction ? `Solving… ${Math.floor(100 * fraction)}%` : 'Solving…');
    byId('progress', HTMLProgressElement).value = fraction;
  }

  async #solve(): Promise<void> {
    clearTimeout(this.#typing);
    const turn = ++this.#turn;
    this.#isSolving = true;
    this.#showSolving();
    write('run', 'Cancel');
    await this.#client.interrupt();
    if (turn !== this.#turn) return;

    let isFirst = true;
    const take = (extent: Extent, isGrowing: boolean): void => {
      this.#extent = extent;
      this.#player.limit(extent.time / extent.endTime, isGrowing);
      if (isFirst && !this.#isHeld) {
        const isCalm = matchMedia('(prefers-reduced-motion: reduce)').matches;
        this.setup.view.moment = Number(isCalm);
        if (!isCalm) this.#player.play(0);
      }
      isFirst = false;
      this.#stage.isStale = false;
      // Playing asks for its own frames, and more would slow the solver.
      if (!isGrowing || !this.#player.isPlaying) this.#look({});
    };
    const outcome = await this.#client
      .call('solve', this.setup.scene, ({ fraction, extent }) => {
        if (turn !== this.#turn) return;
        this.#showSolving(fraction);
        if (extent) take(extent, true);
      })
      .catch((error: Error): Outcome =>
        error instanceof Stopped ? { isCancelled: true } : { fault: { message: error.message } },
      );
    if (turn !== this.#turn) return;

    this.#isSolving = false;
    if (outcome.extent) take(outcome.extent, false);
    else this.#player.pause();
    this.#stage.isStale = !outcome.extent;
    write('failure', this.#form.mark(outcome.fault) ? '' : (outcome.fault?.message ?? ''));
    const warnings = (outcome.extent?.warnings ?? []).map((message) => `Warning: ${message}`);
    byId('warnings', HTMLElement).replaceChildren(
      ...warnings.map((textContent) => element('li', { textContent })),
    );
    write('status', summary(outcome));
    say([summary(outcome), ...warnings].join('. '));
    write('run', 'Solve again');
    byId('progress', HTMLProgressElement).value = 0;
  }

  #look(change: Partial<View>): void {
    const view = { ...this.setup.view, ...change };
    if (change.moment !== undefined && Math.round(change.moment * INTERVALS) === INTERVALS)
      this.#isHeld = false;
    this.setup.view = this.#extent ? fitView(view, this.#extent) : view;
    if (!this.#extent) return;
    this.#controls.show(this.setup.view, this.#extent);
    if ('yaw' in change && this.#frame) this.#stage.show(this.#frame, this.setup.view);
    else void this.#fetchFrames();
  }

  /** Asks for one frame at a time, and skips the views that passed meanwhile. */
  async #fetchFrames(): Promise<void> {
    this.#isFrameDue = true;
    if (this.#isFetching) return;
    this.#isFetching = true;
    const canvas = byId('picture', HTMLElement);
    canvas.ariaBusy = 'true';
    while (this.#isFrameDue) {
      this.#isFrameDue = false;
      const frame = await this.#client.call('frame', this.setup.view).catch(report);
      if (!frame || !this.#extent) continue;
      this.#frame = frame;
      this.#stage.show(frame, this.setup.view);
      this.#controls.showTime(frame.time);
      const sentence = showReadout(frame);
      if (sentence && !this.#player.isPlaying && !this.#isSolving) say(sentence);
    }
    this.#isFetching = false;
    canvas.ariaBusy = 'false';
  }

  async #download(button: HTMLButtonElement): Promise<void> {
    if (button.ariaBusy) return;
    const format = button.value as Format;
    const { scene, view } = this.shared;
    button.ariaBusy = 'true';
    const file = await this.#client.call('file', { format, view, title: scene.title }).catch(report);
    button.ariaBusy = null;
    if (!file) return;
    const name =
      scene.title
        .toLowerCase()
        .match(/[\p{L}\d]+/gu)
        ?.join('-')
        .slice(0, 60) ?? 'result';
    const href = URL.createObjectURL(file);
    element('a', { href, download: `${name}.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
