// The evidence, the best fit and the profile likelihoods.

const PROFILE_LEVELS = [[1, '68%'], [3.84, '95%']];

const warningsOf = ({ warnings }) => warnings.map(text => element('p', { className: 'remark wary' }, text));

/** To the second digit of the parameter's width, and two more. */
function toWidth(value, { sd } = {}) {
  return significant(value, sd > 0 && value ? clamp(magnitude(value) - magnitude(sd) + 3, 1, 16) : 6);
}

function showEvidence({ log_evidence: evidence }) {
  if (!changed('evidence', evidence)) return;
  fill('evidence', evidence && [
    element('p', { className: 'figure' }, `ln Z = ${evidenceText(evidence)}`),
    ...evidence.caveats.map(text => element('p', { className: 'remark wary' }, text)),
  ]);
}

function showBestFit(fit, parameters) {
  if (!changed('best-fit', fit)) return;
  const values = { ...fit?.position, ...fit?.derived };
  fill('best-fit', fit && [
    paragraph(`The highest ${fit.ignore_prior ? 'likelihood' : 'posterior'}, by ${count(fit.calls)} further calls: ` +
      `ln L = ${fixed(fit.log_likelihood, 3)}, ln posterior = ${fixed(fit.log_posterior, 3)}.`),
    ...warningsOf(fit),
    table(['Parameter', 'Best fit'], parameters.map(each => [each.label.node(), toWidth(values[each.name], each)])),
  ]);
}

function profilePlot({ values, log_likelihood: logs, best_value: best, best_log_likelihood: top }, label) {
  const points = [...values.map((value, i) => [value, logs[i]]).filter(([value]) => value !== best), [best, top]]
    .sort((a, b) => a[0] - b[0]);
  const curve = series(points.map(([value]) => value), points.map(([, log]) => known(log) ? 2 * (top - log) : null));
  const layout = {
    xaxis: axis(label.plotly), yaxis: axis('Δ<i>χ</i><sup>2</sup>', { rangemode: 'tozero' }),
    shapes: PROFILE_LEVELS.map(([y]) =>
      ({ type: 'line', x0: 0, x1: 1, xref: 'paper', y0: y, y1: y, line: { color: GREY, width: 1.2, dash: 'dash' } })),
    annotations: PROFILE_LEVELS.map(([y, text]) => ({ text, x: 0.5, xref: 'paper', y, yanchor: 'bottom', showarrow: false })),
  };
  return { data: [{ ...curve, connectgaps: false }], layout };
}

function showProfiles(profiles, parameters) {
  if (!changed('profiles', profiles)) return;
  fill('profiles', profiles.flatMap(profile => {
    const parameter = parameters.find(({ name }) => name === profile.param);
    const interval = ends => ends.map(end => known(end) ? toWidth(end, parameter) : 'beyond the values').join(' to ');
    return [
      element('p', {}, parameter.label.node(),
        `: ${interval(profile.interval_68)} at 68%, and ${interval(profile.interval_95)} at 95%.`),
      ...warningsOf(profile),
      Figure.named(`profile ${profile.param}`, () => profilePlot(profile, parameter.label), 300),
    ];
  }));
}
