// Building the page. Strings always enter it as text nodes, never as markup.

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...present(children));
  return node;
}

const present = children => children.flat().filter(child => child !== null && child !== undefined && child !== false);
// A flag such as --r must not be broken at its hyphens.
const paragraph = text => element('p', {},
  text.split(/(--[a-z][a-z-]*)/).map((piece, i) => i % 2 === 1 ? element('span', { className: 'flag' }, piece) : piece));
const prose = text => element('span', { className: 'prose' }, text);

function table(headings, rows) {
  const row = (tag, cells) => element('tr', {}, cells.map(cell => element(tag, {}, cell)));
  return element('div', { className: 'scroll' }, element('table', {},
    element('thead', {}, row('th', headings)),
    element('tbody', {}, rows.map(cells => row('td', cells)))));
}

/** Makes these the parent's children, without moving those that are in place already, which would make the page jump. */
function arrange(parent, nodes) {
  nodes.forEach((node, i) => {
    if (parent.children[i] !== node) parent.insertBefore(node, parent.children[i] ?? null);
  });
  while (parent.children.length > nodes.length) parent.lastChild.remove();
}

/** Fills a section, and hides it if there is nothing to show. */
function fill(id, ...children) {
  const section = document.getElementById(id);
  const nodes = present(children);
  section.hidden = nodes.length === 0;
  arrange(section.querySelector('.content'), nodes);
}

const lastInputs = new Map();

/** Whether these inputs differ from the last under this key. The live page leaves the rest alone, selections and all. */
function changed(key, ...inputs) {
  const text = JSON.stringify(inputs);
  const differs = lastInputs.get(key) !== text;
  lastInputs.set(key, text);
  return differs;
}
