// Each parameter's trace and power spectrum.

// Okabe and Ito's palette, which colour-blind readers can tell apart.
const CHAIN_COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#555555'];
const TRACE_POINTS = 3000;

function tracePlot({ column, label }, { rows, stride }) {
  const skip = Math.ceil(Math.max(...rows) / Math.max(TRACE_POINTS / rows.length, 60));
  let end = 0;
  const paths = rows.map(length => {
    const start = (end += length) - length;
    return Array.from({ length: Math.ceil(length / skip) }, (_, i) => [i * skip * stride, column.values[start + i * skip]]);
  });
  const data = CHAIN_COLOURS.slice(0, rows.length).map((colour, i) => ({
    ...line(...joined(paths.filter((_, chain) => chain % CHAIN_COLOURS.length === i)), colour, { width: 0.8 }), opacity: 0.8,
  }));
  const thinning = skip * stride > 1 ? ` (one in ${count(skip * stride)} shown)` : '';
  return { data, layout: { xaxis: axis(`Step${thinning}`, { separatethousands: true }), yaxis: axis(label.plotly) } };
}

function spectrumPlot({ column, label }) {
  const { modes, power, template, p0, jStar } = column.spectrum;
  const guide = (dash, ends) => ({ type: 'line', line: { color: GREY, width: 1.2, dash }, ...ends });
  const note = (text, place) => ({ text, showarrow: false, xref: 'paper', yref: 'paper', ...place });
  const shapes = [guide('dot', { x0: 0, x1: 1, xref: 'paper', y0: p0, y1: p0 })];
  const annotations = [
    note(label.plotly, { x: 0.04, y: 0.18, yanchor: 'bottom', font: { size: 16 } }),
    note(`<i>P</i><sub>0</sub> = ${significant(p0, 3)}`, { x: 0.04, y: 0.04 }),
  ];
  if (jStar > 0) {
    // A white chain turns over at the last mode or beyond.
    const x = clamp(jStar, 1, modes.at(-1));
    shapes.push(guide('dash', { x0: x, x1: x, y0: 0, y1: 1, yref: 'paper' }));
    const xanchor = x > 0.4 * modes.at(-1) ? 'right' : 'center';
    const place = { x: Math.log10(x), xref: 'x', xanchor, y: 1, yanchor: 'bottom' };
    annotations.push(note(`<i>j</i>* = ${significant(jStar, 3)}`, place));
  }
  const data = [
    { x: modes, y: power, mode: 'markers', marker: { color: BLUE, size: 4.5 }, hoverinfo: 'x+y' },
    line(modes, template, RED, { width: 2 }),
  ];
  const yaxis = logAxis('<i>P</i>(<i>j</i>)', [...power, 1.5 * p0, p0 / 20]);
  const margin = { ...HOUSE_STYLE.margin, l: 66 };
  return { data, layout: { xaxis: logAxis('Mode <i>j</i>', modes), yaxis, shapes, annotations, margin } };
}

const chainRows = new Map();

function showChains(parameters, samples) {
  fill('chains', parameters.filter(({ column }) => column && known(column.quantile(0))).map(parameter => {
    const { name, column } = parameter;
    if (!chainRows.has(name)) chainRows.set(name, element('div', { className: 'pair' }));
    const row = chainRows.get(name);
    arrange(row, present([
      Figure.named(`trace ${name}`, () => tracePlot(parameter, samples), 240),
      column.spectrum.modes.length > 1 && Figure.named(`spectrum ${name}`, () => spectrumPlot(parameter), 240),
    ]));
    return row;
  }));
}
