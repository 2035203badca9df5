// Each mode's DFA, drawn as the tree of shortest ways from its start. Other edges are dashed.

const MAX_DRAWN = 500;
const [COLUMN, LINE, RADIUS] = [150, 40, 12];

// The states of a mode, nearest first, each with the edge that first reaches it.
function spanningTree(starts) {
  const nodes = new Map(starts.map((id) => [id, { id, depth: 0, children: [] }]));
  for (const node of nodes.values()) {
    for (const [label, to] of data.dfa[node.id].edges) {
      if (nodes.has(to) || nodes.size >= MAX_DRAWN) continue;
      nodes.set(to, { id: to, depth: node.depth + 1, label, parent: node, children: [] });
      node.children.push(nodes.get(to));
    }
  }
  let line = 0;
  const place = (node) => {
    [node.x, node.y] = [30 + node.depth * COLUMN, 34 + line * LINE];
    node.children.forEach(place);
    line += node.children.length ? 0 : 1;
  };
  starts.forEach((id) => place(nodes.get(id)));
  return nodes;
}

const clipped = (label, length) => ([...label].length > length ? `${[...label].slice(0, length - 1).join("")}…` : label);

function drawEdge(from, to, label) {
  const text = (x, y) => svg("text", { class: "label", x, y }, clipped(label, 13), svg("title", {}, label));
  const path = (d, kind) => svg("path", { d, class: kind, "data-from": `${from.id}` });
  if (from === to) return [path(`M${from.x - 6} ${from.y - 10}c-9 -15 21 -15 12 0`), []];
  if (to.parent !== from) {
    // Every prefix of a keyword has an edge to the names, so long edges show only for the chosen state.
    const kind = Math.abs(from.y - to.y) > 4 * LINE ? "across far" : "across";
    return [path(`M${from.x} ${from.y}Q${(from.x + to.x) / 2 - 45} ${(from.y + to.y) / 2 - 30} ${to.x} ${to.y}`, kind), []];
  }
  const turn = to.y > from.y ? `V${to.y - 9}q0 9 9 9` : "";
  return [path(`M${from.x} ${from.y}${turn}H${to.x - RADIUS}m-6 -4l6 4l-6 4`), text(to.x - COLUMN / 2, to.y)];
}

function drawNode(node, mode) {
  const { accepts } = data.dfa[node.id];
  const [x, y] = [node.x + RADIUS + 4, node.y - (node.children.length ? 15 : 0)];
  return svg("a", { href: `#mode-${mode}-${node.id}`, class: accepts && "accepts", "data-state": `${node.id}` },
    svg("circle", { cx: node.x, cy: node.y, r: RADIUS }),
    svg("text", { x: node.x, y: node.y }, node.id),
    accepts && svg("text", { class: "verdict label", x, y }, clipped(accepts, 18)));
}

function drawMode(mode) {
  const nodes = spanningTree(data.modes[mode]);
  const all = [...nodes.values()];
  const edges = all.flatMap((from) =>
    data.dfa[from.id].edges.filter(([, to]) => nodes.has(to)).map(([label, to]) => drawEdge(from, nodes.get(to), label)));
  const extent = (axis) => Math.max(...all.map((node) => node[axis]));
  const graph = svg("svg", { class: "graph", width: extent("x") + COLUMN, height: extent("y") + 20 },
    edges.map(([path]) => path), edges.map(([, label]) => label), all.map((node) => drawNode(node, mode)));
  const cut = nodes.size >= MAX_DRAWN && faint(`The nearest ${MAX_DRAWN} states are drawn. The links lead to all.`);
  $(`mode-${mode}`).querySelector(".explorer").replaceChildren(html("div", { class: "scroll" }, cut, graph), html("div", {}));
  showLexerState(mode, data.modes[mode][0]);
}

function showLexerState(mode, id) {
  const [state, explorer] = [data.dfa[id], $(`mode-${mode}`)?.querySelector(".explorer")];
  if (!state || !explorer) return;
  explorer.querySelectorAll(".chosen").forEach((element) => element.classList.remove("chosen"));
  explorer.querySelectorAll(`[data-state="${id}"], .across[data-from="${id}"]`).forEach((element) => element.classList.add("chosen"));
  const edge = ([label, to]) => row(html("code", {}, label), html("a", { class: "tight", href: `#mode-${mode}-${to}` }, `to ${to}`));
  explorer.lastChild.replaceWith(html("div", { class: "scroll" },
    html("h2", {}, `State ${id}`),
    html("p", { class: "faint" }, state.accepts ? ["Accepts ", html("code", {}, state.accepts)] : "Accepts nothing."),
    html("table", { class: "ruled" }, state.edges.map(edge))));
}
