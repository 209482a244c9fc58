// The corner plot. Every panel is a unit square on one pair of axes, as hundreds of subplots would take Plotly many seconds.

const MOST_PANELS = 32;
const FEWEST_SAMPLES = 20;
// In pixels: the page's width, and the type that is legible on it.
const PAGE_WIDTH = 900;
const LEGIBLE_TYPE = 12;
const REGIONS = [{ share: 0.95, fill: '#b5d2ee' }, { share: 0.68, fill: '#3f86cc' }];

// The reader's choice of names; null until there is one.
let cornerChoice = null;

function chosenForCorner(parameters) {
  if (cornerChoice) return parameters.filter(parameter => cornerChoice.has(parameter.name));
  const sampled = parameters.filter(parameter => !parameter.derived);
  const shown = parameters.length <= 6 || sampled.length === 0 ? parameters : sampled;
  return shown.length <= MOST_PANELS ? shown : shown.slice(0, 10);
}

/** The panels' frames, ticks, curves and regions, each as a list of paths. */
async function cornerPaths(axes, halves, size) {
  const paths = { frames: [], curves: [], regions: REGIONS.map(() => []) };
  const shares = REGIONS.map(region => region.share);
  const tickLength = 4 / size;
  for (const [row, y] of axes.entries()) {
    const bottom = axes.length - 1 - row;
    for (const [left, x] of axes.slice(0, row + 1).entries()) {
      const place = path => path.map(([u, v]) => [left + u, bottom + v]);
      paths.frames.push(place([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]));
      paths.frames.push(...x.ticks.map(({ at }) => place([[at, 0], [at, tickLength]])));
      if (x === y) {
        const heights = marginal(x.values, x, halves);
        paths.curves.push(place(heights.map((height, i) => [i / (heights.length - 1), 0.9 * height])));
        continue;
      }
      paths.frames.push(...y.ticks.map(({ at }) => place([[0, at], [tickLength, at]])));
      credibleRegions(x, y, halves, shares, axes.length <= 4 ? 128 : axes.length <= 12 ? 72 : 40).forEach((region, i) =>
        paths.regions[i].push(...region.map(outline => place(outline.map(([u, v]) => [x.across(u), y.across(v)])))));
    }
    await new Promise(resume => setTimeout(resume));
  }
  return paths;
}

function cornerAxis({ column, min, max, label }, size) {
  const span = column.span(min, max);
  const across = value => (value - span.low) / (span.high - span.low);
  const ticks = roundTicks(span.low, span.high, size > 150 ? 5 : 3).map(({ value, text }) => ({ at: across(value), text }));
  return { ...span, values: column.values, across, ticks, label };
}

/**
 * The axes' titles. They lie along the axes, with long names broken into lines, unless they would overprint or be too small once
 * the plot is shrunk to the page. Then they stand across the axes, where each has a panel's width for its height.
 */
function cornerTitles(axes, size, fontSize) {
  const least = LEGIBLE_TYPE * Math.max(axes.length * size / PAGE_WIDTH, 1);
  for (const type of [fontSize + 3, least].filter(each => each >= least)) {
    const labels = axes.map(({ label }) => label.fitted(0.94 * size / type));
    if (labels.every(({ width, lines }) => width * type <= 0.94 * size && lines <= 3)) {
      return { labels, type, across: false, depth: 1.3 * type * Math.max(...labels.map(({ lines }) => lines)) };
    }
  }
  const [type, labels] = [1.15 * least, axes.map(({ label }) => label.fitted(14))];
  return { labels, type, across: true, depth: type * Math.max(...labels.map(({ width }) => width)) };
}

function cornerLayout(axes, size, emulated) {
  const n = axes.length;
  const fontSize = size > 150 ? 16 : size > 90 ? 14 : 13;
  const { labels, type, across, depth } = cornerTitles(axes, size, fontSize);
  const widthOf = list => Math.max(0, ...list.flatMap(({ ticks }) =>
    ticks.map(({ text }) => fontSize * textWidth(text.replace(/<.*?>/g, '')))));
  const slanted = axes.some(each => (widthOf([each]) + 6) / size > (each.ticks[1]?.at ?? 2) - each.ticks[0]?.at);
  const [below, beside] = [(slanted ? 0.72 * widthOf(axes) : 0) + fontSize + 10, widthOf(axes.slice(1)) + 12];
  const margin = { l: n > 1 ? beside + depth + 14 : 24, b: below + depth + 14, t: 8, r: 8, autoexpand: false };
  const sharedAxis = (list, offset, tickangle) => ({
    range: [-1 / size, n + 1 / size], showgrid: false, zeroline: false,
    tickangle, ticklabelstandoff: 3, tickfont: { size: fontSize },
    tickvals: list.flatMap((each, i) => each.ticks.map(({ at }) => offset(i) + at)),
    ticktext: list.flatMap(each => each.ticks.map(({ text }) => text)),
  });
  const title = (text, place) => ({ text, showarrow: false, font: { size: type }, ...place });
  return {
    width: Math.round(n * size + margin.l + margin.r), height: Math.round(n * size + margin.b + margin.t), margin,
    xaxis: sharedAxis(axes, i => i, slanted ? -45 : 0),
    yaxis: sharedAxis(axes.slice(1), i => n - 2 - i, 0),
    annotations: [
      ...labels.map(({ text }, i) =>
        title(text, { x: i + 0.5, y: 0, yanchor: 'top', yshift: -below, textangle: across ? -90 : 0 })),
      ...labels.slice(1).map(({ text }, i) =>
        title(text, { x: 0, y: n - 1.5 - i, xanchor: 'right', xshift: -beside, textangle: across ? 0 : -90 })),
      // A saved figure must still say what it shows.
      ...emulated ? [title('emulated', { x: n, y: 0.94 * n, xanchor: 'right', yanchor: 'top', opacity: 0.55 })] : [],
    ],
  };
}

async function cornerPlot(parameters) {
  const [{ halves, emulated }] = parameters;
  const size = clamp(PAGE_WIDTH / parameters.length, 84, 320);
  const axes = parameters.map(parameter => cornerAxis(parameter, size));
  const { frames, curves, regions } = await cornerPaths(axes, halves, size);
  const data = [
    ...REGIONS.map(({ fill }, i) =>
      ({ ...line(...joined(regions[i]), BLUE, { width: 0.8, simplify: false }), fill: 'toself', fillcolor: fill })),
    line(...joined(curves), BLUE, { width: 1.8, simplify: false }),
    line(...joined(frames), INK, { width: 1, simplify: false }),
  ];
  return { data, layout: cornerLayout(axes, size, emulated) };
}

function showCornerChoices(drawable, chosen, redraw) {
  const choose = names => {
    cornerChoice = new Set(names);
    redraw();
  };
  const names = chosen.map(parameter => parameter.name);
  const box = ({ name, label }) => element('label', { title: name }, element('input', {
    type: 'checkbox', checked: names.includes(name), disabled: !names.includes(name) && names.length >= MOST_PANELS,
    onchange: ({ target }) => choose(target.checked ? [...names, name] : names.filter(other => other !== name)),
  }), ' ', label.node());
  const section = document.getElementById('corner');
  section.querySelector('summary').textContent = `Choose parameters (${names.length} of ${drawable.length} shown)`;
  section.querySelector('.choices').replaceChildren(
    ...drawable.map(box), element('button', { onclick: () => choose([]) }, 'Clear'));
}

function showCorner(parameters) {
  // A panel needs both of its columns from one sample.
  const drawable = parameters.filter(({ column, emulated }) =>
    column?.values.length >= FEWEST_SAMPLES && column.varies && emulated === parameters[0].emulated);
  if (drawable.length === 0) return fill('corner');
  const chosen = chosenForCorner(drawable);
  showCornerChoices(drawable, chosen, () => showCorner(parameters));
  return fill('corner', chosen.length === 0
    ? paragraph('No parameter is chosen.')
    : StillFigure.named('corner', () => cornerPlot(chosen), 600));
}
