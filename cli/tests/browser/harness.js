// Runs before the page's own scripts, so that it sees their errors.

const failures = [];
addEventListener("error", ({ message }) => failures.push(message));
addEventListener("securitypolicyviolation", ({ blockedURI }) => failures.push(`tried to load ${blockedURI}`));

const all = (selector) => [...document.querySelectorAll(selector)];
const seen = (selector) => all(selector).filter((element) => element.checkVisibility());
const textOf = (selector) => seen(selector).map((element) => element.textContent).join(" ").replace(/\s+/g, " ").trim();

function expect(what, found, wanted) {
  const fits = wanted instanceof RegExp ? wanted.test(found) : found === wanted;
  if (!fits) failures.push(`${what}: found ${found}, wanted ${wanted}`);
}

// Does something that leads to another part of the page, and waits until it has.
function arrive(action) {
  const arrived = new Promise((resolve) => addEventListener("hashchange", resolve, { once: true }));
  action();
  return arrived;
}

const press = (element) => element.dispatchEvent(new MouseEvent("click", { bubbles: true }));
const follow = (selector) => arrive(() => press(seen(selector)[0]));

function type(selector, text) {
  const [input] = seen(selector);
  input.value = text;
  input.dispatchEvent(new Event("input"));
  return () => input.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
}

async function report(checks) {
  await checks().catch((error) => failures.push(error.stack));
  const verdict = document.createElement("output");
  verdict.textContent = failures.join("; ") || "passed";
  document.documentElement.replaceChildren(verdict);
}
