// On the report of `hostile.rs`.

const isPageDark = () => getComputedStyle(document.body).backgroundColor.match(/\d+/)[0] < 128;
expect("the theme", isPageDark(), isDark);
press(seen("#theme")[0]);
expect("the other theme", isPageDark(), !isDark);

expect("diagrams", seen(".railroad").length, 3);
expect("a doc comment", textOf("#rule-page .doc"), /<script>document.title = 'broken'<\/script> and <b> are/);
expect("a literal", textOf("#rule-element .railroad"), /^<script>Word<\/script><img/);
// A card that the browser has yet to find in view has no sizes.
for (const card of all(".card")) card.style.contentVisibility = "visible";
expect("samples", textOf("#rule-element .samples"), /<script> <.b>[a-z]+ <.script><img.*<!--/);
expect("the theory, at first", seen(".figures, .theory table").length, 0);
press(seen("#rule-page .theory summary")[0]);
expect("FOLLOW", textOf("#rule-page table:first-of-type tr:nth-child(2) td"), "end of input");
for (const box of seen(".railroad a")) {
  const [frame, label] = [...box.children].map((child) => child.getBBox());
  expect(`room for ${box.textContent}`, label.width < frame.width, true);
}
for (const link of all("[href]")) {
  const target = link.getAttribute("href").slice(1);
  expect(`the link to ${target}`, target.startsWith("state-") || document.getElementById(target) !== null, true);
}

await arrive(type("#search", "markup"));
expect("searching the docs", location.hash, "#rule-element");
await arrive(type("#search", "<!--"));
expect("searching the tokens", textOf(":target td:first-child"), "Comment");
expect("the DFA's start", textOf(".explorer h2"), "State 0");
await follow(".graph .accepts");
expect("a DFA state", textOf(".explorer p"), "Accepts (skip)");

await follow("nav [href='#conflicts']");
expect("the source", textOf("#conflict-0 mark"), '"if" statement "if" statement "else" statement');
expect("both trees", seen(".tree").length, 2);
expect("the verdict", textOf("#conflict-0 h2"), /shift.reduce conflict on else: .*ambiguous/);
await follow("#conflict-0 [href^='#state-']");
expect("the items", textOf("#state table"), /statement → "?if"? statement • before .*else.* statement → if statement • else statement/);
await follow("#state .pair [href^='#state-']");
expect("a shift", textOf("#state table"), /^statement → if statement else • statement/);
await arrive(() => history.back());
expect("going back", textOf("#state .badge"), "conflict");

expect("the title", document.title, "Hostile · Tablature");
expect("foreign elements", all("img, b, i").length, 0);
