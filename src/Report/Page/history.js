// How the campaign went: its tests, stages, peaks, failures and workers.

const series = (x, y, name) => ({
  ...line(x, y, BLUE), name, mode: 'lines+markers', marker: { size: 6 }, hoverinfo: 'x+y', connectgaps: true,
});

function convergencePlot(checks, { steps, steps_to_go: toGo, target_r: target }) {
  const [x, y] = [checks.map(check => check.steps), checks.map(check => check.r)];
  const end = toGo > 0 ? steps + toGo : x.at(-1);
  const forecast = y.at(-1) * x.at(-1) / end;
  const xaxis = logAxis('Kept steps', [...x, end]);
  const data = present([
    series(x, y, 'Measured'),
    end > x.at(-1) && {
      ...line([x.at(-1), end], [y.at(-1), forecast], BLUE, { dash: 'dot' }), name: `Forecast: ends at ${count(end)} steps`,
      mode: 'lines+markers', marker: { symbol: 'circle-open', size: [0, 9] },
    },
    known(target) && { ...line(xaxis.range.map(log => 10 ** log), [target, target], RED, { dash: 'dash' }), name: 'Target' },
  ]);
  const legend = { orientation: 'h', x: 0, y: 1, yanchor: 'bottom', bgcolor: 'transparent' };
  return { data, layout: { xaxis, yaxis: logAxis('Worst <i>r</i>', [...y, forecast, target]), showlegend: true, legend } };
}

function testTable(parameters, target) {
  const italic = text => element('i', {}, text);
  const headings = [
    'Parameter', italic('r'), [italic('P'), element('sub', {}, '0')], [italic('j'), '*'], italic('α'), 'R-hat', 'Rank R-hat',
  ];
  return table(headings, parameters.map(({ label, r, p0, j_star: jStar, alpha, r_hat: rHat, r_hat_rank: rankRHat }) => [
    label.node(), element('span', { className: known(target) && r >= target ? 'short' : '' }, significant(r)),
    significant(p0, 3), significant(jStar, 3), fixed(alpha, 2), fixed(rHat, 3), fixed(rankRHat, 3),
  ]));
}

function showConvergence(summary, parameters) {
  const recorded = summary.checks.length > 0 ? summary.checks : [{ steps: summary.steps, r: worstR(parameters) }];
  const checks = recorded.filter(check => check.r > 0 && check.steps > 0);
  if (!changed('convergence', checks, summary.steps + summary.steps_to_go, summary.target_r, summary.params)) return;
  fill('convergence',
    checks.length > 0 && Figure.named('convergence', () => convergencePlot(checks, summary), 320),
    parameters.some(({ r }) => known(r)) && testTable(parameters, summary.target_r));
}

function tuningPlot(stages) {
  const numbers = stages.map((_, i) => i + 1);
  const p0 = stages.map(stage => stage.p0);
  const measured = p0.some(value => value > 0);
  const acceptance = series(numbers, stages.map(stage => stage.acceptance));
  const layout = {
    xaxis: axis('Stage', { dtick: Math.ceil(stages.length / 12), range: [0.5, stages.length + 0.5], mirror: 'allticks' }),
    yaxis: axis('Acceptance', { range: [0, 1.05], domain: [0, measured ? 0.46 : 1] }),
  };
  if (!measured) return { data: [acceptance], layout };
  const yaxis2 = logAxis('<i>P</i><sub>0</sub>', [...p0, 1], { domain: [0.54, 1] });
  return { data: [acceptance, { ...series(numbers, p0), yaxis: 'y2' }], layout: { ...layout, yaxis2 } };
}

function showTuning({ stages }) {
  if (!changed('tuning', stages)) return;
  fill('tuning',
    stages.length > 0 && table(
      ['Stage', 'Kind', 'Steps', 'Calls', 'Acceptance', 'Steps per independent sample', 'Outcome'],
      stages.map((stage, i) => [
        count(i + 1), stage.kind, count(stage.steps), count(stage.calls), percent(stage.acceptance), significant(stage.p0, 3),
        prose(stage.note),
      ])),
    stages.filter(stage => known(stage.acceptance)).length > 1 && Figure.named('tuning', () => tuningPlot(stages), 320));
}

function showPeaks({ peaks }, parameters) {
  if (!changed('peaks', peaks)) return;
  const row = (heading, cell) => [heading, ...peaks.map(cell)];
  const coordinate = name => {
    const { label, sd } = parameters.find(parameter => parameter.name === name) ?? {};
    const digits = value => sd > 0 && value !== 0 ? clamp(magnitude(value) - magnitude(sd) + 2, 4, 16) : 6;
    return row(label?.node() ?? name, ({ position }) => significant(position[name], digits(position[name])));
  };
  fill('peaks',
    peaks.length > 0 && table(row('', (_, i) => `Peak ${i + 1}`), [
      row('Share of the posterior', peak => known(peak.weight) ? percent(peak.weight) : 'not known'),
      row('ln posterior', peak => fixed(peak.log_posterior, 2)),
      ...Object.keys(peaks[0].position).map(coordinate),
    ]));
}

function showFailures({ failures, calls: whole, fast_calls: fast, failed_calls: failed, forbidden_calls: forbidden }) {
  const calls = fast ? whole + fast : whole;
  if (!changed('failures', failures, calls, failed, forbidden)) return;
  const ofAll = number => `${count(number)} of ${count(calls)} calls`;
  fill('failures',
    known(failed) && paragraph(failed > 0 ? `${ofAll(failed)} gave no value; failures.txt lists the points.` : 'No call failed.'),
    failures.length > 0 && table(['Calls', 'Cause'], failures.map(failure => [count(failure.count), prose(failure.cause)])),
    forbidden > 0 && paragraph(`${ofAll(forbidden)} gave zero likelihood, which is not a failure.`));
}

function showWorkers({ workers, unused_calls: unused }) {
  if (!changed('workers', workers, unused)) return;
  const total = workers.reduce((sum, worker) => sum + worker.calls, 0);
  fill('workers',
    workers.length > 0 && table(['Worker', 'Walkers', 'Calls', 'Share', ''], workers.map(({ name, walkers, calls }) =>
      [name, count(walkers), count(calls), percent(calls / total), element('progress', { value: calls / total || 0 })])),
    unused > 0 && paragraph(`Calls that no step used, such as look-ahead down a branch not taken: ${count(unused)}.`));
}
