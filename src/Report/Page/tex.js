// The part of TeX that parameters' labels use, as runs of styled text. Anything else throws, and the label is shown as typed.

const symbolsOf = (names, signs) => names.split(' ').map((name, i) => [name, [...signs][i]]);

const TEX_ITALIC = new Map(symbolsOf(
  'alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi varpi rho varrho sigma ' +
  'varsigma tau upsilon phi varphi chi psi omega ell hbar', 'αβγδϵεζηθϑικλμνξπϖρϱσςτυϕφχψωℓℏ'));
const TEX_UPRIGHT = new Map([
  ...symbolsOf('Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega', 'ΓΔΘΛΞΠΣΥΦΨΩ'),
  ...symbolsOf(
    'sum prod int partial nabla infty odot oplus star ast prime circ dagger perp parallel langle rangle vert ldots dots cdot ' +
    '{ } % & # _ |', '∑∏∫∂∇∞⊙⊕⋆∗′∘†⊥∥⟨⟩|……·{}%&#_‖'),
]);
const TEX_RELATIONS = new Map(symbolsOf(
  'times pm mp approx sim simeq equiv propto le leq ge geq ne neq to rightarrow', '×±∓≈∼≃≡∝≤≤≥≥≠≠→→'));
const TEX_SPACES = new Map([[',', '\u2009'], [':', '\u2009'], [';', '\u2005'], [' ', '\u00a0'], ['quad', '\u2003'], ['!', '']]);
const TEX_ACCENTS = new Map(symbolsOf(
  'hat widehat bar overline tilde widetilde dot ddot vec', '\u0302\u0302\u0304\u0305\u0303\u0303\u0307\u0308\u20d7'));
const TEX_FUNCTIONS = new Set('ln log exp sin cos tan sinh cosh tanh arcsin arccos arctan min max det'.split(' '));

const [ROMAN, ITALIC, BOLD] = [{ italic: false, bold: false }, { italic: true, bold: false }, { italic: false, bold: true }];
// These hold to the end of their group, and the others for one argument.
const TEX_DECLARATIONS = new Map(Object.entries({ rm: ROMAN, sf: ROMAN, it: ITALIC, cal: ITALIC, bf: BOLD }));
const TEX_FONTS = new Map(Object.entries({
  mathrm: ROMAN, mathsf: ROMAN, operatorname: ROMAN, mathit: ITALIC, mathcal: ITALIC, mathbf: BOLD,
  boldsymbol: { italic: true, bold: true }, text: { ...ROMAN, spaced: true }, textrm: { ...ROMAN, spaced: true },
  mbox: { ...ROMAN, spaced: true },
}));

/** A list of runs, each `{ text, italic, bold }`, or `{ script: 'sub' or 'sup', runs }`. */
function typeset(tex) {
  const tokens = tex.match(/\\[a-zA-Z]+|\\?[^]/gu) ?? [];
  const fail = () => { throw new SyntaxError(tex); };
  const upright = text => [{ ...ROMAN, text }];
  const spaced = (sign, { small }) => upright(small ? sign : `\u2009${sign}\u2009`);
  const enclosed = runs => /[+−/]/.test(runs.map(run => run.text).join('')) ? [...upright('('), ...runs, ...upright(')')] : runs;

  function group(style, end) {
    const runs = [];
    for (let token; (token = tokens.shift()) !== end;) {
      const declared = token?.[0] === '\\' && TEX_DECLARATIONS.get(token.slice(1));
      if (declared) style = { ...style, ...declared };
      else if (token !== '_' && token !== '^') runs.push(...atom(token, style));
      else runs.push({ script: token === '_' ? 'sub' : 'sup', runs: argument({ ...style, small: true }) });
    }
    return runs;
  }

  function argument(style) {
    while (tokens[0] === ' ') tokens.shift();
    const declared = tokens[0]?.[0] === '\\' && TEX_DECLARATIONS.get(tokens[0].slice(1));
    return declared && tokens.shift() ? argument({ ...style, ...declared }) : atom(tokens.shift(), style);
  }

  function atom(token, style) {
    if (token === undefined || '}_^&#%'.includes(token)) fail();
    if (token === '{') return group(style, '}');
    if (token[0] === '\\') return command(token.slice(1), style);
    if (token === '~' || token === ' ') return token === '~' || style.spaced ? upright('\u00a0') : [];
    if (style.spaced || /\p{L}/u.test(token)) return [{ italic: style.italic, bold: style.bold, text: token }];
    if ('=<>'.includes(token)) return spaced(token, style);
    return [{ italic: false, bold: style.bold, text: { '-': '−', "'": '′', '*': '∗' }[token] ?? token }];
  }

  function command(name, style) {
    if (TEX_ITALIC.has(name)) return [{ italic: true, bold: style.bold, text: TEX_ITALIC.get(name) }];
    if (TEX_UPRIGHT.has(name) || TEX_SPACES.has(name)) return upright(TEX_UPRIGHT.get(name) ?? TEX_SPACES.get(name));
    if (TEX_RELATIONS.has(name)) return spaced(TEX_RELATIONS.get(name), style);
    if (TEX_FUNCTIONS.has(name)) return upright(/^[_^(]|^\\left/.test(tokens[0]) ? name : `${name}\u2009`);
    if (TEX_FONTS.has(name)) return argument({ ...style, ...TEX_FONTS.get(name) });
    if (name === 'left' || name === 'right') return argument(style).filter(run => run.text !== '.');
    if (name === 'sqrt') return [...upright('√'), ...enclosed(argument(style))];
    if (/^[dt]?frac$/.test(name)) return [...enclosed(argument(style)), ...upright('/'), ...enclosed(argument(style))];
    if (!TEX_ACCENTS.has(name)) fail();
    const [first, ...rest] = argument(style);
    return first?.text ? [{ ...first, text: (first.text + TEX_ACCENTS.get(name)).normalize() }, ...rest] : fail();
  }

  return joinedRuns(group(ITALIC, undefined));
}

function joinedRuns(runs) {
  return runs.reduce((joined, run) => {
    const last = joined.at(-1);
    if (run.script) joined.push({ ...run, runs: joinedRuns(run.runs) });
    else if (last?.italic === run.italic && last.bold === run.bold) last.text += run.text;
    else joined.push({ ...run });
    return joined;
  }, []);
}
