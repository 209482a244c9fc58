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

function spectrumPlot({ column, label, p0, alpha, j_star: jStar }) {
  const { j, power } = column.spectrum;
  const data = [{ x: j, y: power, mode: 'markers', marker: { color: BLUE, size: 4.5 }, hovertemplate: '%{x:.3~r}, %{y:.3~r}<extra></extra>' }];
  const annotations = [{ text: label.plotly, x: 0.04, y: 0.05, xref: 'paper', yref: 'paper', showarrow: false, font: { size: 16 } }];
  const shapes = [];
  const turnsOver = jStar > 0 && known(alpha);
  if (p0 > 0) data.push(line(j, j.map(mode => turnsOver ? p0 / (1 + (mode / jStar) ** alpha) : p0), RED, { width: 2 }));
  if (turnsOver && jStar <= j.at(-1)) {
    shapes.push({ type: 'line', x0: jStar, x1: jStar, y0: 0, y1: 1, yref: 'paper', line: { color: GREY, width: 1.2, dash: 'dash' } });
    annotations.push({
      text: `<i>j</i>* = ${significant(jStar, 3)}`, x: Math.log10(jStar), y: 1, yref: 'paper', yanchor: 'bottom', showarrow: false,
    });
  }
  const xaxis = logAxis('Mode <i>j</i>', [...j, turnsOver ? Math.min(jStar, 1) : 1]);
  return { data, layout: { xaxis, yaxis: logAxis('<i>P</i>(<i>j</i>)', [...power, 3 * p0, p0 / 10]), shapes, annotations } };
}

const chainRows = new Map();

function showChains(parameters, samples) {
  fill('chains', parameters.filter(({ column }) => column && known(column.quantile(0))).map(parameter => {
    const { name, column } = parameter;
    if (!chainRows.has(name)) chainRows.set(name, element('div', { className: 'pair' }));
    const row = chainRows.get(name);
    const figures = present([
      Figure.named(`trace ${name}`, () => tracePlot(parameter, samples), 250),
      column.spectrum?.j.length > 1 && Figure.named(`spectrum ${name}`, () => spectrumPlot(parameter), 250),
    ]);
    if (row.children.length !== figures.length) row.replaceChildren(...figures);
    return row;
  }));
}

