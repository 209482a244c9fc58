// Shows the data in the page and, on the live page, keeps it current.

const POLL_SECONDS = { summary: 2, chains: 5 };

const embedded = id => JSON.parse(document.getElementById(id).textContent);
const packed = embedded('chains-data');
let campaign = embedded('summary-data');
let samples = new Samples(packed ?? { stride: 1, rows: [], columns: [] });
const smooth = embedded('smooth-data') && new Samples(embedded('smooth-data'));
let showsSmooth = Boolean(smooth);

function showSampleChoice({ ess, left_out: leftOut }) {
  const choose = choice => {
    showsSmooth = choice;
    show();
  };
  const option = (choice, text) => element('label', {}, element('input', {
    type: 'radio', name: 'sample', value: choice ? 'smooth' : 'exact', checked: choice === showsSmooth,
    onchange: () => choose(choice),
  }), ' ', element('b', {}, text));
  fill('sample',
    element('div', { className: 'choices' }, option(true, 'Smooth sample (emulated)'), option(false, 'Exact chains')),
    paragraph('The smooth sample is drawn from a fit to all of the calls. By calls that the fit had not seen, it is worth ' +
      `${count(ess)} exact samples.${leftOut.length > 0 ? ` Only the chains have ${leftOut.join(', ')}.` : ''}`));
}

function show() {
  const { summary } = campaign;
  const parameters = parametersOf(campaign, samples);
  showVerdict(campaign, parameters);
  // A later stage may replace the chains with others of the same length.
  const chains = [samples.rows, samples.stride, summary.stages.length, parameters.map(({ column }) => column?.values.at(-1))];
  const chosen = showsSmooth ? smoothed(parameters, smooth, summary.smooth.ess) : parameters;
  if (changed('constraints', chains, summary.params, summary.status, showsSmooth)) showConstraints(summary, chosen);
  if (changed('corner', chains, showsSmooth)) showCorner(chosen);
  showEvidence(summary);
  showBestFit(campaign.optima.best_fit, parameters);
  showProfiles(campaign.optima.profiles, parameters);
  if (changed('chains', chains)) showChains(parameters, samples);
  showConvergence(summary, parameters);
  showTuning(summary);
  showPeaks(summary, parameters);
  showFailures(summary);
  showWorkers(summary);
}

function showConnection(className, textContent) {
  Object.assign(document.getElementById('connection'), { hidden: false, className, textContent });
}

/** Asks again and again, but only while the page is in view, and never before the last answer is drawn. */
async function poll(what, take, miss) {
  for (;;) {
    if (!document.hidden) {
      const answer = await fetch(`live/${what}`).then(response => response.ok ? response.json() : null).catch(() => null);
      if (answer) take(answer); else miss?.();
      show();
      await Figure.queue;
    }
    await new Promise(resume => setTimeout(resume, 1000 * POLL_SECONDS[what]));
  }
}

function follow() {
  let heard = new Date();
  poll('summary', answer => {
    [campaign, heard] = [answer, new Date()];
    showConnection('', `Live, as of ${heard.toLocaleTimeString()}.`);
  }, () => showConnection('lost', `No answer since ${heard.toLocaleTimeString()}. ` +
    'The campaign has ended, or the tunnel is down. The final verdict is in report.html, in the output folder.'));
  poll('chains', answer => { samples = new Samples(answer); });
}

if (smooth) showSampleChoice(campaign.summary.smooth);
show();
if (!packed) follow();
else if (campaign.names.length <= MOST_PANELS) Figure.drawAll();
