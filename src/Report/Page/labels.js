// A parameter's label: mathematics where its LaTeX is sound, and otherwise the text as typed.

// HTML tags, the one command that can make a link, and characters that would break a LaTeX table.
const NOT_MATHEMATICS = /<[a-z/!][^>]*>|\\mmlToken|\\\\|(^|[^\\])[%&#]/i;
// In MathJax's thousandths of an em.
const LARGEST_LABEL = { width: 20000, height: 4000 };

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
    this.svg = latex ? typeset(this.tex) : null;
  }

  node() {
    return element('span', { className: 'label' }, this.svg?.cloneNode(true) ?? this.text);
  }

  /** For Plotly, which reads tags, entities and dollars in its strings. */
  get plotly() {
    return this.svg ? `$${this.tex}$` : this.text.replace(/[&<>$]/g, character => `&#${character.charCodeAt(0)};`);
  }

  get latex() {
    return this.svg ? `$${this.tex}$` : this.text.replace(/[\\~^<>|[*&%$#_{}]/g, sign => LATEX_ESCAPES[sign] ?? `\\${sign}`);
  }
}

/** GetDist's labels start in mathematics, matplotlib's in text; a dollar switches between the two. */
function withoutDollars(label) {
  const pieces = (label.startsWith('$') ? label : `$${label}`).split('$');
  return pieces.map((piece, i) => i % 2 === 1 || piece === '' ? piece : `\\text{${piece}}`).join('');
}

function typeset(tex) {
  if (NOT_MATHEMATICS.test(tex)) return null;
  try {
    const svg = MathJax.tex2svg(tex, { display: false }).querySelector('svg');
    const { width, height } = svg.viewBox.baseVal;
    svg.ariaLabel = tex;
    return width > 0 && width < LARGEST_LABEL.width && height < LARGEST_LABEL.height ? svg : null;
  } catch {
    return null;
  }
}
