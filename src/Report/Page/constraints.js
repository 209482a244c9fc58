// The table of constraints, on the page and as LaTeX.

/** How each kind of constraint is written on the page. */
const ON_PAGE = {
  none: UNKNOWN,
  unconstrained: 'unconstrained',
  range: (low, high) => [minus(`${low} to ${high}`)],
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
  unconstrained: 'unconstrained',
  range: (low, high) => `[${low}, ${high}]`,
  plain: text => text,
  plusMinus: (centre, error) => `${centre} \\pm ${error}`,
  errors: (centre, up, down) => `${centre}^{+${up}}_{-${down}}`,
  scaled: (body, exponent) => `(${body}) \\times 10^{${exponent}}`,
  limit: (sign, body) => `${sign} ${body}`,
  power: (digits, exponent) => `${digits} \\times 10^{${exponent}}`,
  cell: body => `$${body}$`,
};

/** The mean and the 68% and 95% constraints, each rounded to two digits of its error. */
function constraintCells({ mean, sd }, limits, style) {
  const scaled = (centre, error, write) => {
    const { exponent, digits } = notation(Math.max(Math.abs(centre), error), magnitude(Number(error.toPrecision(2))) - 1);
    return style.cell(exponent ? style.scaled(write(digits), exponent) : write(digits));
  };
  const single = (value, place) => {
    const { exponent, digits } = notation(value || 10 ** place, place);
    return exponent ? style.power(digits(value), exponent) : style.plain(digits(value));
  };
  const interval = ({ unconstrained, sign, value, ends }) => {
    if (unconstrained) return style.unconstrained;
    if (sign) return style.cell(style.limit(sign, single(value, magnitude(sd) - 1)));
    if (!ends || !(ends[1] > ends[0])) return style.none;
    const [up, down] = [ends[1] - mean, mean - ends[0]];
    // A long tail can draw the mean out of the interval.
    if (!(up > 0 && down > 0)) return scaled(mean, (up + down) / 2, digits => style.range(digits(ends[0]), digits(ends[1])));
    return scaled(mean, Math.min(up, down), digits => style.errors(digits(mean), digits(up), digits(down)));
  };
  if (!known(mean)) return [style.none, style.none, style.none];
  if (!(sd > 0)) return [style.cell(mean === 0 ? style.plain('0') : single(mean, magnitude(mean) - 5)), style.none, style.none];
  // Such a mean and width would be the prior's, and would be taken for a measurement.
  if (limits.every(limit => limit.unconstrained)) return [style.none, style.unconstrained, style.unconstrained];
  return [scaled(mean, sd, digits => style.plusMinus(digits(mean), digits(sd))), ...limits.map(interval)];
}

function latexTable(status, parameters, limits) {
  const rows = parameters.flatMap((parameter, i) => [
    ...(i > 0 && parameter.derived && !parameters[i - 1].derived ? ['\\hline'] : []),
    `${[parameter.label.latex, ...constraintCells(parameter, limits[i], IN_LATEX)].join(' & ')} \\\\`,
  ]);
  return [
    ...(status === 'converged' ? [] : [`% Provisional: these chains have not passed the convergence test (${status}).`]),
    ...(parameters.some(each => each.emulated) ? ['% From the emulated smooth sample, and not from the exact chains.'] : []),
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

function constraintRow(parameter, limits, amongEmulated) {
  const { name, label, derived, emulated } = parameter;
  const aside = present([label.text !== name && name, derived && '(derived)', amongEmulated && !emulated && '(exact chains)']);
  const heading = [label.node(), ' ', element('code', {}, aside.join(' '))];
  return [heading, ...constraintCells(parameter, limits, ON_PAGE), count(parameter.ess)];
}

function showConstraints(summary, parameters) {
  if (!parameters.some(parameter => known(parameter.mean))) return fill('constraints');
  const [limits, emulated] = [parameters.map(limitsOf), parameters.some(parameter => parameter.emulated)];
  const headings = ['Parameter', 'Mean ± s.d.', '68%', '95%', emulated ? 'Worth in samples (emulated)' : 'Effective samples'];
  document.querySelector('#latex pre').textContent = latexTable(summary.status, parameters, limits);
  return fill('constraints',
    summary.status !== 'converged' &&
      element('p', { className: 'remark wary' }, 'These figures are provisional: the chains have not passed the test.'),
    table(headings, parameters.map((parameter, i) => constraintRow(parameter, limits[i], emulated))),
    limits.flat().some(limit => limit.sign || limit.unconstrained) && paragraph('As in GetDist, an interval that would reach ' +
      'one bound of the prior is given as a limit. One that would reach both leaves the parameter unconstrained.'),
    element('button', { onclick: copyLatex }, 'Copy as LaTeX'));
}
