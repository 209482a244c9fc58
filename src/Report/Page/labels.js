// A parameter's label: mathematics where its LaTeX is sound, and otherwise the text as typed.

// It would be valid TeX, but nobody means an HTML tag as mathematics.
const HTML_TAG = /<[a-z/!][^>]*>/i;
const LONGEST_TEX = 300;
// As Plotly sets them.
const SCRIPT_SIZE = 0.7;

const LATEX_ESCAPES = {
  '\\': '\\textbackslash{}', '~': '\\textasciitilde{}', '^': '\\textasciicircum{}',
  '<': '\\textless{}', '>': '\\textgreater{}', '|': '\\textbar{}', '[': '{[}', '*': '{*}',
};

class Label {
  static #made = new Map();

  static of(name, latex) {
    const key = JSON.stringify([name, latex]);
    if (!Label.#made.has(key)) Label.#made.set(key, new Label(name, latex?.trim()));
    return Label.#made.get(key);
  }

  constructor(name, latex) {
    this.text = (latex || name).replace(/\s+/g, ' ');
    this.tex = latex ? withoutDollars(this.text) : null;
    this.runs = latex ? mathematics(this.tex) : null;
  }

  node() {
    return this.runs
      ? element('span', { className: 'label math', ariaLabel: this.tex }, runNodes(this.runs))
      : element('span', { className: 'label' }, this.text);
  }

  get plotly() {
    return this.runs ? runMarkup(this.runs) : forPlotly(this.text);
  }

  get latex() {
    return this.runs ? `$${this.tex}$` : this.text.replace(/[\\~^<>|[*&%$#_{}]/g, sign => LATEX_ESCAPES[sign] ?? `\\${sign}`);
  }

  /** For Plotly, with a name broken into lines of at most this many ems where it can be; and the room that it takes, in ems. */
  fitted(most) {
    if (this.runs) return { text: this.plotly, width: runWidth(this.runs), lines: 1 };
    const lines = [''];
    for (const piece of this.text.match(/[^-_. /]+[-_. /]*|[-_. /]+/g) ?? []) {
      if (lines.at(-1) !== '' && textWidth(lines.at(-1) + piece) > most) lines.push('');
      lines[lines.length - 1] += piece;
    }
    return { text: lines.map(forPlotly).join('<br>'), width: Math.max(...lines.map(textWidth)), lines: lines.length };
  }
}

/** Plotly reads tags, entities and dollars in its strings. */
const forPlotly = text => text.replace(/[&<>$]/g, character => `&#${character.charCodeAt(0)};`);

const tagsOf = run => present([run.script, run.italic && 'i', run.bold && 'b']);
const runMarkup = runs => runs.map(run =>
  tagsOf(run).reduce((inner, tag) => `<${tag}>${inner}</${tag}>`, run.runs ? runMarkup(run.runs) : forPlotly(run.text))).join('');
const runNodes = runs => runs.flatMap(run =>
  tagsOf(run).reduce((inner, tag) => element(tag, {}, inner), run.runs ? runNodes(run.runs) : run.text));
const runWidth = runs => runs.reduce((sum, run) => sum + (run.runs ? SCRIPT_SIZE * runWidth(run.runs) : textWidth(run.text)), 0);

/** In ems. */
function textWidth(text) {
  textWidth.ruler ??= Object.assign(element('canvas').getContext('2d'), { font: `100px ${FONT}` });
  return textWidth.ruler.measureText(text).width / 100;
}

/** GetDist's labels start in mathematics, matplotlib's in text; a dollar switches between the two. */
function withoutDollars(label) {
  const pieces = (label.startsWith('$') ? label : `$${label}`).split('$');
  return pieces.map((piece, i) => i % 2 === 1 || piece === '' ? piece : `\\text{${piece}}`).join('');
}

function mathematics(tex) {
  try {
    const runs = HTML_TAG.test(tex) || tex.length > LONGEST_TEX ? [] : typeset(tex);
    return runs.length > 0 ? runs : null;
  } catch {
    return null;
  }
}
