// Figures: the house style, drawing only what is in view, and saving as SVG.

const FONT = 'STIXGeneral, Times New Roman, Liberation Serif, serif';
const INK = '#1c2430';
const BLUE = '#1f66ad';
const RED = '#c8402b';
const GREY = '#7d8794';

const axis = (title, options) => ({
  title: { text: title, standoff: 8, font: { size: 16 } },
  showline: true, mirror: 'ticks', ticks: 'inside', linecolor: INK, tickcolor: INK,
  showgrid: false, zeroline: false, automargin: true, exponentformat: 'power', ticklabelstandoff: 4, ...options,
});

/** A logarithmic axis over these values. Plotly's own labels between the decades differ in size and notation. */
function logAxis(title, values, options) {
  const logs = values.filter(value => value > 0).map(Math.log10);
  const [low, high] = [Math.min(...logs) - 0.2, Math.max(...logs) + 0.2];
  const multiples = high - low > 2.4 ? [1] : high - low > 1 ? [1, 2, 5] : [1, 2, 3, 5, 7];
  const every = Math.ceil((high - low) / 6);
  const plain = low > -5 && high < (multiples.length > 1 ? 7 : 4);
  const [tickvals, ticktext] = [[], []];
  for (let power = every * Math.floor(low / every); power <= high; power += every) {
    for (const multiple of multiples) {
      const value = multiple * 10 ** power;
      tickvals.push(value);
      ticktext.push(plain ? value.toLocaleString('en-US', { maximumSignificantDigits: 1 })
        : minus(`${multiple > 1 ? `${multiple}×` : ''}10<sup>${power}</sup>`));
    }
  }
  return axis(title, { type: 'log', range: [low, high], tickvals, ticktext, hoverformat: '.3~r', ...options });
}

const line = (x, y, color, style) => ({ x, y, mode: 'lines', hoverinfo: 'skip', line: { color, width: 1.5, ...style } });

/** Joins lists of [x, y] into the coordinates of one trace with gaps, as Plotly is slow with many traces. */
function joined(paths) {
  const points = paths.flatMap(path => [...path, [null, null]]);
  return [points.map(point => point[0]), points.map(point => point[1])];
}

const HOUSE_STYLE = {
  font: { family: FONT, size: 14, color: INK },
  margin: { l: 92, r: 16, t: 28, b: 52 },
  showlegend: false,
  uirevision: 'keep the zoom',
};

async function svgFile(plot) {
  const text = await Plotly.toImage(plot, { format: 'svg', width: null, height: null, imageDataOnly: true });
  return new Blob([text], { type: 'image/svg+xml' });
}

/** A plot with a button that saves it. `plot` gives Plotly's data and layout, and is called only when they are needed. */
class Figure {
  static #all = new Map();
  // One at a time, so that the page answers in between.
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

  /** Draws those out of view too, so that the page prints whole. Any that comes into view meanwhile goes first. */
  static async drawAll() {
    for (const figure of Figure.#all.values()) await Figure.#enqueue(() => figure.#refresh());
  }

  static #enqueue(job) {
    Figure.queue = Figure.queue.then(() => new Promise(resume => setTimeout(resume))).then(job).catch(reportError);
    return Figure.queue;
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

  file() {
    return svgFile(this.canvas);
  }

  #drawIfInView() {
    if (this.#inView) Figure.#enqueue(() => this.#inView && this.#refresh());
  }

  async #refresh() {
    if (!this.#stale) return;
    this.#stale = false;
    try {
      const { data, layout } = await this.#plot();
      await this.draw(data, { ...structuredClone(HOUSE_STYLE), ...layout });
    } finally {
      this.node.ariaBusy = String(this.#stale);
    }
  }

  async #save(name) {
    await this.#refresh();
    element('a', { href: URL.createObjectURL(await this.file()), download: `${name.replace(/[^\w.-]+/g, '-')}.svg` }).click();
  }
}

/** A figure of a fixed size, shown as the very SVG that is saved, and shrunk to fit the page. */
class StillFigure extends Figure {
  #file;
  #image = element('img', { onclick: () => this.node.classList.toggle('whole') });

  async draw(data, layout) {
    this.#file = await svgFile({ data, layout });
    URL.revokeObjectURL(this.#image.src);
    this.#image.src = URL.createObjectURL(this.#file);
    this.#image.alt = this.node.ariaLabel;
    this.canvas.style.height = '';
    this.canvas.replaceChildren(this.#image);
    this.node.classList.toggle('large', layout.width > this.node.parentElement?.clientWidth);
  }

  file() {
    return this.#file;
  }
}
