// The page's data, and the elements that show it. Users' text only ever becomes text nodes.

const $ = (id) => document.getElementById(id);
const data = JSON.parse($("data").textContent);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value) element.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child || child === 0) element.append(child);
  }
  return element;
}

const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS($("logo").namespaceURI, tag), attributes, children);
const row = (...cells) => html("tr", {}, cells.map((cell) => html("td", {}, cell)));
const spaced = (elements) => elements.flatMap((element) => [element, " "]);
const faint = (...children) => html("span", { class: "faint" }, children);

function symbol(id) {
  const [text, kind, target] = data.symbols[id];
  return html("a", { class: kind, href: target && `#${target}` }, text);
}

// A set is written in hexadecimal, lowest members first.
const decoded = [];
function members(set) {
  const bits = (digit, at) => [0, 1, 2, 3].filter((bit) => (parseInt(digit, 16) >> bit) & 1).map((bit) => 4 * at + bit);
  return (decoded[set] ??= [...data.sets[set]].flatMap(bits));
}

// The first few of a list, and a button for the rest.
function some(list, show) {
  const shown = list.length > 24 ? 16 : list.length;
  const more = html("button", {}, `${list.length - shown} more`);
  more.onclick = () => more.replaceWith(...spaced(list.slice(shown).map(show)));
  return [spaced(list.slice(0, shown).map(show)), shown < list.length && more];
}

document.addEventListener("click", ({ target }) => {
  const set = target.dataset?.set;
  if (set) target.parentNode.replaceChildren(...spaced(members(set).map(symbol)));
});
