// Navigation, search and the theme. The address's fragment says what is shown.

const views = [...document.querySelectorAll(".view")];
let areModesDrawn = false;

function navigate() {
  const name = decodeURIComponent(location.hash.slice(1));
  const [kind, first, second] = name.split("-");
  const element = $(kind === "state" ? "states" : kind === "mode" ? `mode-${first}` : name);
  const view = element?.closest(".view") ?? views[0];
  const isNewView = view.hidden;
  views.forEach((other) => (other.hidden = other !== view));
  document.querySelectorAll("[aria-current]").forEach((link) => link.removeAttribute("aria-current"));
  for (const link of document.querySelectorAll(".bar nav a, .index > a")) {
    if (link.hash === `#${view.id}` || link.hash === location.hash) link.setAttribute("aria-current", "true");
  }
  revealInIndex(view.querySelector(".index > a[aria-current]"));
  if (view.id === "states") showState(kind === "state" ? Number(first) : stateList.chosen);
  if (view.id === "lexer" && !areModesDrawn) {
    data.modes.forEach((_, mode) => drawMode(mode));
    areModesDrawn = true;
  }
  if (kind === "mode" && second) showLexerState(Number(first), Number(second));
  if (!element || element === view) scrollTo(0, 0);
  else if (isNewView || !second) element.scrollIntoView();
}

// Not `scrollIntoView`, which would move the page too.
function revealInIndex(link) {
  if (!link) return;
  const list = link.parentNode;
  const top = link.offsetTop - list.offsetTop - list.scrollTop;
  if (top < 0 || top + link.offsetHeight > list.clientHeight) list.scrollTop += top - list.clientHeight / 2;
}

// Names rank by how early the query comes in them, and then come the descriptions that hold it.
function matches(query) {
  const rank = ([name, , description]) => {
    const at = name.toLowerCase().indexOf(query);
    if (at >= 0) return at * 100 + name.length;
    return description.toLowerCase().includes(query) ? 1e9 : Infinity;
  };
  const found = data.index.filter((entry) => rank(entry) < Infinity).sort((a, b) => rank(a) - rank(b));
  const id = query.match(/^(?:state\s*)?(\d+)$/)?.[1];
  const state = data.states[Number(id)];
  return state ? [[`State ${Number(id)}`, `state-${Number(id)}`, itemText(state.kernel[0])], ...found] : found;
}

function search() {
  const query = $("search").value.trim().toLowerCase();
  const link = ([name, target, description], at) =>
    html("a", { href: `#${target}`, class: at === 0 && "chosen" }, html("code", {}, name), faint(description));
  const links = matches(query).slice(0, 50).map(link);
  $("results").replaceChildren(...(links.length ? links : [faint("Nothing matches.")]));
  $("results").hidden = !query;
}

$("search").addEventListener("input", search);
$("search").addEventListener("focus", search);
$("search").addEventListener("keydown", (event) => {
  const chosen = $("results").querySelector(".chosen");
  const next = { ArrowDown: chosen?.nextSibling, ArrowUp: chosen?.previousSibling }[event.key];
  if (next) {
    event.preventDefault();
    chosen.classList.remove("chosen");
    next.classList.add("chosen");
    next.scrollIntoView({ block: "nearest" });
  } else if (event.key === "Enter" || event.key === "Escape") {
    if (event.key === "Enter" && !$("results").hidden) chosen?.click();
    $("results").hidden = true;
    $("search").blur();
  }
});
document.addEventListener("click", ({ target }) => {
  if (target !== $("search")) $("results").hidden = true;
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target.matches("input")) return;
  event.preventDefault();
  $("search").focus();
  $("search").select();
});

$("theme").addEventListener("click", () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
});

addEventListener("hashchange", navigate);
navigate();
