// Figures: the house style, drawing only what is in view, and saving as SVG.

const INK = '#1c2430';
const BLUE = '#1f66ad';
const RED = '#c8402b';
const GREY = '#7d8794';

const axis = (title, options) => ({
  title: { text: title, standoff: 8, font: { size: 16 } },
  showline: true, mirror: 'ticks', ticks: 'inside', linecolor: INK, tickcolor: INK,
  showgrid: false, zeroline: false, automargin: true, exponentformat: 'power', ...options,
});

/** A logarithmic axis over these values, with labels at round numbers only. */
function logAxis(title, values, options) {
  const logs = values.filter(value => value > 0).map(Math.log10);
  const range = [Math.min(...logs) - 0.12, Math.max(...logs) + 0.12];
  const decades = range[1] - range[0];
  const ticks = decades > 2.2 ? { dtick: Math.ceil(decades / 6) } : decades > 0.9 ? { dtick: 'D2', minorloglabels: 'complete' } : {};
  return axis(title, { type: 'log', range, ...ticks, ...options });
}

const line = (x, y, color, style) => ({ x, y, mode: 'lines', hoverinfo: 'skip', line: { color, width: 1.5, ...style } });

/** Joins lists of [x, y] into the coordinates of one trace with gaps, as Plotly is slow with many traces. */
function joined(paths) {
  const points = paths.flatMap(path => [...path, [null, null]]);
  return [points.map(point => point[0]), points.map(point => point[1])];
}

const HOUSE_STYLE = {
  font: { family: 'STIXGeneral, Times New Roman, Liberation Serif, serif', size: 14, color: INK },
  margin: { l: 72, r: 12, t: 30, b: 48 },
  showlegend: false,
  uirevision: 'keep the zoom',
};

/** A plot with a button that saves it. `plot` gives Plotly's data and layout, and is called only when they are needed. */
class Figure {
  static #all = new Map();
  // One at a time: the page answers in between, and Plotly reconfigures MathJax while it draws.
  static queue = Promise.resolve();

  #plot;
  #stale = false;
  #inView = false;

  /** The figure of this name, which lasts from one update to the next. */
  static named(name, plot, height) {
    if (!Figure.#all.has(name)) Figure.#all.set(name, new this(name, height));
    const figure = Figure.#all.get(name);
    figure.#plot = plot;
    figure.#stale = true;
    figure.node.ariaBusy = 'true';
    figure.#drawIfInView();
    return figure.node;
  }

  static #enqueue(job) {
    Figure.queue = Figure.queue.then(() => new Promise(resume => setTimeout(resume))).then(job).catch(reportError);
  }

  constructor(name, height) {
    this.canvas = element('div', { style: `height: ${height}px` });
    const save = element('button', { onclick: () => Figure.#enqueue(() => this.#save(name)) }, 'Save SVG');
    this.node = element('figure', { ariaLabel: name }, save, this.canvas);
    new IntersectionObserver(entries => {
      this.#inView = entries.at(-1).isIntersecting;
      this.#drawIfInView();
    }, { rootMargin: '300px' }).observe(this.node);
  }

  async draw(data, layout) {
    await Plotly.react(this.canvas, data, layout, { displayModeBar: false, responsive: true, showTips: false });
  }

  /** The address of the figure as SVG. */
  svg() {
    return Plotly.toImage(this.canvas, { format: 'svg', width: null, height: null });
  }

  #drawIfInView() {
    if (this.#inView) Figure.#enqueue(() => this.#inView && this.#refresh());
  }

  async #refresh() {
    if (!this.#stale) return;
    this.#stale = false;
    const { data, layout } = await this.#plot();
    await this.draw(data, { ...structuredClone(HOUSE_STYLE), ...layout });
    this.node.ariaBusy = String(this.#stale);
  }

  async #save(name) {
    await this.#refresh();
    element('a', { href: await this.svg(), download: `${name.replace(/[^\w.-]+/g, '-')}.svg` }).click();
  }
}

/** A figure of a fixed size, shown as the very SVG that is saved, and shrunk to fit the page. */
class StillFigure extends Figure {
  #image = element('img', { onclick: () => this.node.classList.toggle('whole') });

  async draw(data, layout) {
    const svg = await Plotly.toImage({ data, layout }, { format: 'svg', width: null, height: null, imageDataOnly: true });
    URL.revokeObjectURL(this.#image.src);
    this.#image.src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
    this.#image.alt = this.node.ariaLabel;
    this.canvas.style.height = '';
    this.canvas.replaceChildren(this.#image);
    this.node.classList.toggle('large', layout.width > this.node.clientWidth);
  }

  svg() {
    return this.#image.src;
  }
}

