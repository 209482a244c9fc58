// The table of constraints, on the page and as LaTeX.

/** How each kind of constraint is written on the page. */
const ON_PAGE = {
  none: UNKNOWN,
  plain: text => [minus(text)],
  plusMinus: (centre, error) => [minus(`${centre} ± ${error}`)],
  errors: (centre, up, down) => [minus(centre),
    element('span', { className: 'errors' }, element('span', {}, `+${up}`), element('span', {}, `−${down}`))],
  scaled: (body, exponent) => ['(', ...body, ') × 10', element('sup', {}, minus(String(exponent)))],
  limit: (sign, body) => [`${sign} `, ...body],
  power: (digits, exponent) => [minus(`${digits} × 10`), element('sup', {}, minus(String(exponent)))],
  cell: body => body,
};

const IN_LATEX = {
  none: '--',
  plain: text => text,
  plusMinus: (centre, error) => `${centre} \\pm ${error}`,
  errors: (centre, up, down) => `${centre}^{+${up}}_{-${down}}`,
  scaled: (body, exponent) => `(${body}) \\times 10^{${exponent}}`,
  limit: (sign, body) => `${sign} ${body}`,
  power: (digits, exponent) => `${digits} \\times 10^{${exponent}}`,
  cell: body => `$${body}$`,
};

/**
 * '<' where the posterior piles up against its lower bound alone, so that it gives only an upper limit, and '>' for the reverse.
 * It piles up if it is higher there than a Gaussian is at the ends of its 95% interval.
 */
function limitSign({ column, min, max, periodic }, halves) {
  if (periodic || !column?.varies) return null;
  const span = column.span(min, max);
  if (span.low !== min && span.high !== max) return null;
  const density = marginal(column.values, span, halves);
  const edge = Math.exp(-0.5 * 1.96 ** 2);
  const [below, above] = [density[0] > edge, density.at(-1) > edge];
  return below === above ? null : below ? '<' : '>';
}

/** The mean and the 68% and 95% constraints, each rounded to two digits of its error. */
function constraintCells(parameter, sign, style) {
  const { mean, sd, median, column } = parameter;
  const scaled = (centre, error, write) => {
    const { exponent, digits } = notation(Math.max(Math.abs(centre), error), magnitude(Number(error.toPrecision(2))) - 1);
    return style.cell(exponent ? style.scaled(write(digits), exponent) : write(digits));
  };
  const single = (value, place) => {
    const { exponent, digits } = notation(value || 10 ** place, place);
    return exponent ? style.power(digits(value), exponent) : style.plain(digits(value));
  };
  const interval = (share, ends) => {
    if (sign) return style.cell(style.limit(sign, single(column.quantile(sign === '<' ? share : 1 - share), magnitude(sd) - 1)));
    if (!ends || !known(median) || !(ends[1] > ends[0])) return style.none;
    const [up, down] = [ends[1] - median, median - ends[0]];
    return scaled(median, Math.min(up, down) || up + down, digits => style.errors(digits(median), digits(up), digits(down)));
  };
  if (!known(mean)) return [style.none, style.none, style.none];
  if (!(sd > 0)) return [style.cell(mean === 0 ? style.plain('0') : single(mean, magnitude(mean) - 5)), style.none, style.none];
  return [
    scaled(mean, sd, digits => style.plusMinus(digits(mean), digits(sd))),
    interval(0.68, parameter.interval_68),
    interval(0.95, parameter.interval_95),
  ];
}

function latexTable(status, parameters, signs) {
  const rows = parameters.flatMap((parameter, i) => [
    ...(i > 0 && parameter.derived && !parameters[i - 1].derived ? ['\\hline'] : []),
    `${[parameter.label.latex, ...constraintCells(parameter, signs[i], IN_LATEX)].join(' & ')} \\\\`,
  ]);
  return [
    ...(status === 'converged' ? [] : [`% Provisional: these chains have not passed the convergence test (${status}).`]),
    '{\\renewcommand{\\arraystretch}{1.3}',
    '\\begin{tabular}{lccc}', '\\hline', 'Parameter & Mean $\\pm$ s.d. & 68\\% & 95\\% \\\\', '\\hline', ...rows, '\\hline',
    '\\end{tabular}}',
  ].join('\n');
}

/** Without leave to use the clipboard, the source is shown and selected instead. */
async function copyLatex({ target: button }) {
  const source = document.querySelector('#latex pre');
  try {
    await navigator.clipboard.writeText(source.textContent);
    button.textContent = 'Copied';
    setTimeout(() => { button.textContent = 'Copy as LaTeX'; }, 2000);
  } catch {
    source.parentElement.open = true;
    getSelection().selectAllChildren(source);
  }
}

function constraintRow(parameter, sign) {
  const { name, label, derived } = parameter;
  const aside = [label.text !== name && name, derived && '(derived)'].filter(Boolean).join(' ');
  return [[label.node(), ' ', element('code', {}, aside)], ...constraintCells(parameter, sign, ON_PAGE), count(parameter.ess)];
}

function showConstraints(summary, parameters, samples) {
  if (!parameters.some(parameter => known(parameter.mean))) return fill('constraints');
  const signs = parameters.map(parameter => limitSign(parameter, samples.halves));
  const headings = ['Parameter', 'Mean ± s.d.', 'Median, 68%', 'Median, 95%', 'Effective samples'];
  document.querySelector('#latex pre').textContent = latexTable(summary.status, parameters, signs);
  return fill('constraints',
    summary.status !== 'converged' &&
      element('p', { className: 'remark wary' }, 'These figures are provisional: the chains have not passed the test.'),
    table(headings, parameters.map((parameter, i) => constraintRow(parameter, signs[i]))),
    signs.some(Boolean) && paragraph('A posterior that piles up against one prior bound is given as a one-sided limit.'),
    element('button', { onclick: copyLatex }, 'Copy as LaTeX'));
}
