window.MathJax = {
  startup: { typeset: false },
  options: { enableMenu: false, enableAssistiveMml: false },
  tex: {
    // Nothing that loads more code, makes links or lets one label redefine another.
    packages: ['base', 'ams', 'configmacros'],
    macros: { boldsymbol: ['\\mathbf{#1}', 1], bm: ['\\mathbf{#1}', 1] },
    formatError: (_, error) => { throw error; },
  },
  // Each label carries its own outlines, so a saved figure needs no fonts for them.
  svg: { fontCache: 'none' },
};
