// The LR states. Only the chosen one, and the part of the list in sight, are ever in the document.

const ROW_HEIGHT = 26;
const stateLink = (id) => html("a", { href: `#state-${id}` }, id);
const isTerminal = (id) => id < data.terminalCount;
const moves = (state) => members(state.moves).map((id) => [id, state.unusual[id] ?? data.usualTargets[id]]);

function item(production, dot, show = symbol, mark = html("span", { class: "dot" }, "•")) {
  const [head, ...body] = data.productions[production].map((id) => show(id));
  if (dot !== undefined) body.splice(dot, 0, mark);
  return spaced([head, "→", ...(body.length ? body : ["ε"])]);
}

const itemText = ([production, dot]) => item(production, dot, (id) => data.symbols[id][0], "•").join("");

// An item from just before its dot, and then its rule.
function excerpt([production, dot]) {
  const [head, ...body] = data.productions[production].map((id) => data.symbols[id][0]);
  body.splice(dot, 0, "•");
  return [body.slice(Math.max(0, dot - 1), dot + 2).join(" "), faint(`  ${head}`)];
}

// For each state, those that lead to it; the first of them lies on a shortest way from a start.
let sources;
function findSources() {
  const found = data.states.map(() => []);
  const queue = [...data.starts];
  for (const from of queue) {
    for (const [, to] of moves(data.states[from])) {
      if (found[to].push(from) === 1) queue.push(to);
    }
  }
  return found;
}

function wayTo(id) {
  const steps = [];
  for (; sources[id].length; id = sources[id][0]) {
    const [production, dot] = data.states[id].kernel[0];
    steps.push([html("sub", {}, stateLink(sources[id][0])), " ", symbol(data.productions[production][dot])]);
  }
  return steps.length ? spaced(steps.reverse()) : faint("This is where parsing starts.");
}

function itemTable(state, items) {
  const lookaheads = ([production, dot]) =>
    dot === data.productions[production].length - 1 &&
    production in state.lookaheads && [faint("before "), some(members(state.lookaheads[production]), symbol)];
  return html("table", { class: "symbols ruled" }, items.map((it) => row(item(...it), lookaheads(it))));
}

// A table that is built when it is opened, if it is long.
function folded(summary, length, build) {
  if (length <= 30) return length > 0 && [html("h3", {}, summary), build()];
  const details = html("details", {}, html("summary", {}, `${summary} (${length})`));
  details.addEventListener("toggle", () => details.append(build()), { once: true });
  return [html("h3", {}), details];
}

function moveTable(list, verb) {
  const action = (id, to) => (id === data.end ? ["accept, in ", stateLink(to)] : [verb, stateLink(to)]);
  return html("table", { class: "symbols" }, list.map(([id, to]) => row(symbol(id), action(id, to))));
}

function conflictRow([terminal, shift, reductions]) {
  const rivals = reductions.map((production) => html("div", {}, "reduce ", item(production)));
  return row(symbol(terminal), [shift && html("div", {}, "shift"), rivals]);
}

function showState(id) {
  const state = data.states[id];
  if (!state) return;
  sources ??= findSources();
  const shifts = moves(state).filter(([on]) => isTerminal(on));
  const gotos = moves(state).filter(([on]) => !isTerminal(on));
  const heads = new Set(gotos.map(([on]) => on));
  const predicted = data.productions.flatMap(([head], production) => (heads.has(head) ? [[production, 0]] : []));
  const reduction = ([production, set]) => row(some(members(set), symbol), item(production));
  const section = (title, rows) => rows.length > 0 && [html("h3", {}, title), html("table", { class: "symbols ruled" }, rows)];
  $("state").replaceChildren(html("div", { class: "card" },
    html("header", {}, html("h2", {}, `State ${id}`), state.conflicts.length > 0 && html("a", { class: "badge alarm", href: "#conflicts" }, "conflict")),
    html("h3", {}, "Shortest way here"), html("div", { class: "symbols" }, wayTo(id)),
    html("h3", {}, "Items and lookaheads"), itemTable(state, state.kernel),
    folded("Predicted items", predicted.length, () => itemTable(state, predicted)),
    section("Conflicts", state.conflicts.map(conflictRow)),
    section("Forks", state.forks.map(conflictRow)),
    section("Reductions", state.reductions.map(reduction)),
    section("Errors by nonassoc", state.barred.map((terminal) => row(symbol(terminal)))),
    html("div", { class: "pair" },
      html("div", {}, folded("Shifts", shifts.length, () => moveTable(shifts, "shift to "))),
      html("div", {}, folded("Gotos", gotos.length, () => moveTable(gotos, "go to ")))),
    sources[id].length > 0 && [html("h3", {}, "Reached from"), html("div", { class: "symbols" }, some(sources[id], stateLink))]));
  stateList.choose(id);
}

const stateList = {
  ids: data.states.map((_, id) => id),
  chosen: 0,

  draw() {
    const list = $("state-list");
    const first = Math.floor(list.scrollTop / ROW_HEIGHT);
    const link = (id) => html("a",
      { href: `#state-${id}`, class: data.states[id].conflicts.length && "alarm", "aria-current": id === this.chosen },
      faint(`${id}`.padStart(`${data.states.length}`.length), " "), excerpt(data.states[id].kernel[0]));
    const rows = this.ids.slice(first, first + Math.ceil(innerHeight / ROW_HEIGHT));
    list.firstChild.style = `height: ${this.ids.length * ROW_HEIGHT}px; padding-top: ${first * ROW_HEIGHT}px`;
    list.firstChild.replaceChildren(...(rows.length ? rows.map(link) : [faint("No state has such an item.")]));
  },

  choose(id) {
    this.chosen = id;
    this.draw();
    const [list, top] = [$("state-list"), this.ids.indexOf(id) * ROW_HEIGHT];
    const isOutOfSight = top < list.scrollTop || top + ROW_HEIGHT > list.scrollTop + list.clientHeight;
    if (top >= 0 && isOutOfSight) list.scrollTop = top - list.clientHeight / 2;
    this.draw();
  },

  filter(query) {
    this.texts ??= data.states.map((state, id) =>
      `${id} ${state.conflicts.length ? "conflict " : ""}${state.forks.length ? "fork " : ""}${state.kernel.map(itemText).join("\n")}`.toLowerCase());
    // Keyboards have neither the arrow nor the dot. The query may also mean a token `->` or `.`.
    const typed = query.trim().toLowerCase();
    const meant = typed.replace("->", "→").replace(/(?<=^| )\.(?= |$)/, "•");
    this.ids = this.texts.flatMap((text, id) => (text.includes(typed) || text.includes(meant) ? [id] : []));
    $("state-list").scrollTop = 0;
    this.draw();
  },
};

$("state-list")?.addEventListener("scroll", () => stateList.draw());
$("state-filter")?.addEventListener("input", ({ target }) => stateList.filter(target.value));
