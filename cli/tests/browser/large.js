// On the report of a grammar with 6,203 states.

for (const fold of all("#rules section details, #rule-all .theory")) fold.open = true;
expect("the count", textOf(".figures"), /States ?6203/);
press(seen("#rule-all button")[0]);
expect("a whole set", seen("#rule-all table:first-of-type tr:first-child td > a.literal").length, 100);

await arrive(type("#search", "r87"));
const entry = seen("#rules .index [aria-current]")[0].getBoundingClientRect();
expect("the index follows", entry.top > 0 && entry.bottom < innerHeight, true);

await arrive(type("#search", "state 6100"));
expect("a far state", textOf("#state h2"), "State 6100");
expect("the list follows", textOf("#state-list [aria-current]"), /^6100 t\d+ •.* r\d+$/);
expect("elements for the states", all("#states *").length < 400, true);

type("#state-filter", "r57 → t57 t3 t1 t2 •");
expect("the filter", seen("#state-list a").length, 1);
type("#state-filter", "r57 -> t57 t3 t1 t2 .");
expect("the filter, as a keyboard has it", seen("#state-list a").length, 1);
await follow("#state-list a");
expect("the way there", seen("#state sub").length, 4);

await follow('a[href="#lexer"]');
expect("the states of a large lexer that are drawn", all("#lexer .graph circle").length, 500);
