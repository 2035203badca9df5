"""Results as tables. A ratio is taken within one run, and a cell gives its range over the runs."""

from collections.abc import Iterable
from statistics import geometric_mean, median

from results import Figures, Results, least

Table = list[list[str]]

JSON = {
    "json-canada": "`canada.json`",
    "json-citm": "`citm_catalog.json`",
    "json-twitter": "`twitter.json`",
}
PARSED = {**JSON, "lua": "Lua", "layered": "The layered language", "13-tokens": "13 tokens"}
DEBUG = {row: PARSED[row] for row in ("json-citm", "json-twitter", "lua", "layered")}
LANGUAGES = {"lua": "Lua", "c": "C", "json": "JSON"}
SLIPS = {
    "keyword": "misspelt keyword",
    "operator": "wrong operator",
    "wrong-closer": "wrong closer",
    "missing-closer": "missing closer",
    "stray-closer": "stray closer",
    "terminator": "missing terminator",
    "trailing": "trailing separator",
    "string": "unclosed string",
    "look-alike": "look-alike character",
    "all": "**all**",
}
TREE_LANGUAGES = {"lua": "Lua", "js": "JavaScript"}
TYPING = {
    "cut": "cut off",
    "line": "a line cut short",
    "closer": "a closer missing",
    "opener": "an opener just typed",
    "paste": "lines pasted",
}


def in_each_tree_language(rows: dict[str, str]) -> dict[str, str]:
    return {
        f"{language}/{row}": f"{name}, {text}"
        for language, name in TREE_LANGUAGES.items()
        for row, text in rows.items()
    }


def both_ways(**rows: str) -> dict[str, str]:
    ways = "recover", "errors"
    return {f"{row}-{way}": f"{text}, under `{way}`" for row, text in rows.items() for way in ways}


SECTIONS = {
    "lex": {"c": "`sqlite3.c`", "c-no-comments": "`sqlite3.c` without comments", **PARSED},
    "parse": PARSED,
    "validate": JSON,
    "tree": JSON,
    "debug": DEBUG,
    "cliffs": {
        "peek": "`peek` before each `next`",
        "context": "`not_followed_by` on names",
        "boundary": "Keywords between `\\b`",
        "case": "`(?i)` on each keyword, beside ASCII names",
        "long": "Keywords of more than 16 bytes",
        "mode": "A second mode with names",
        "anchor": "One rule with `^`",
        "cyrillic": "Names in Cyrillic, of two bytes a letter",
        "katakana": "Names in katakana, of three",
        "braces": "`=> { e }` in each layer of precedence",
        "large": "484 more actions, and over 4,000 more states",
    },
    "ways": {**JSON, "lua": "Lua", "c11": "`sqlite3.c`, by the C11 example"},
    "streams": {
        "lex": "Lexing, by `Chunks`",
        "parse": "Lexing and parsing, by `parse_reader`",
        "sum": "The `json_lines` example, under `recover`",
    },
    "linear": {
        "comments": "Lexing `/* /* /* ...` with no closer",
        "pairs": "Lexing `xxxx...` under `x` and `(xx)+y`",
        "json": "Parsing JSON",
        "layered": "Parsing the layered language",
    },
    "forks/speed": {
        "none": "Assignments that meet no fork",
        "arrays": "`a[] b = ..` or `a[i] = ..`: a two-token fork in each statement",
        "entries": "`a = b c d = e`: a two-token fork at about every second token",
        "script": "Generic calls, comparisons and arrow functions",
    },
    "forks/open": {
        "comparisons": "`a<a<a..`, 100,000 names",
        "list": "`(a, a, ..) => a`, 100,000 names",
        "nested": "`(a, b = (a, b = ..) => a) => a`, 40 deep",
        "ambiguous": "`a+a+a..` with no precedence, 100,000 names: ends at the limit",
    },
    "recovery/slips": both_ways(one="One", two="Two"),
    "recovery/cut": LANGUAGES,
    "recovery/garbage": both_ways(tokens="Random tokens", characters="Random characters"),
    "advice": {
        f"{language}/{kind}": f"{name}, {slip}"
        for language, name in LANGUAGES.items()
        for kind, slip in SLIPS.items()
    }
    | {"all": "**All**"},
    "syntax/build": TREE_LANGUAGES,
    "syntax/offset": TREE_LANGUAGES,
    "syntax/memory": TREE_LANGUAGES,
    "syntax/linear": in_each_tree_language({"small": "100 kB to 1 MB", "large": "1 MB to 10 MB"}),
    "syntax/typing": in_each_tree_language(TYPING),
}
LABELS = {f"{name}/{row}": text for name, rows in SECTIONS.items() for row, text in rows.items()}


def markdown(table: Table) -> str:
    head, *body = (f"| {' | '.join(row)} |\n" for row in table)
    return head + "|---|" + "--:|" * (len(table[0]) - 1) + "\n" + "".join(body)


def aligned(table: Table) -> str:
    first, *rest = (max(map(len, column)) for column in zip(*table))
    return "\n".join(
        "  ".join([row[0].ljust(first), *map(str.rjust, row[1:], rest)]) for row in table
    )


def spread(values: Iterable[float], style: str = ".2f") -> str:
    ordered = sorted(values)
    low, high = format(ordered[0], style), format(ordered[-1], style)
    return low if low == high else f"{low}–{high}"


def section(results: Results, name: str) -> Results:
    """The section's rows that were run, by label."""
    rows = (row for row in LABELS if row.startswith(f"{name}/") and row in results)
    return {LABELS[row]: results[row] for row in rows}


def ratios(runs: list[Figures], over: str, under: str) -> list[float]:
    return [least(run, over) / least(run, under) for run in runs]


def means(rows: Results, over: str, under: str) -> list[float]:
    """The geometric mean of each row's lowest ratio, and that of its highest."""
    every = [ratios(runs, over, under) for runs in rows.values()]
    return [geometric_mean(map(end, every)) for end in (min, max)]


def pace(runs: list[Figures], contender: str) -> str:
    size, times = runs[0]["bytes"], [least(run, contender) for run in runs]
    if size < 1000:
        return spread((time * 1e9 for time in times), ".0f") + " ns"
    return spread((size / time / 1e6 for time in times), ",.0f") + " MB/s"


def race(rows: Results, has_mean: bool = True) -> Table:
    if not rows:
        return []
    names = (name.split("/")[0] for name in next(iter(rows.values()))[0] if "/" in name)
    own, *others = dict.fromkeys(names)
    table = [["Input", "Runs", own, *others]]
    for label, runs in rows.items():
        cells = (spread(ratios(runs, other, own)) for other in others)
        table.append([label, str(len(runs)), pace(runs, own), *cells])
    if has_mean and len(rows) > 1:
        cells = (f"**{spread(means(rows, other, own))}**" for other in others)
        table.append(["**Geometric mean**", "", "", *cells])
    return table


def lex(results: Results) -> Table:
    """Lexing: each peer's time over Tablature's"""
    return race(section(results, "lex"))


def parse(results: Results) -> Table:
    """Lexing and parsing: each peer's time over Tablature's"""
    return race(section(results, "parse"))


def validate(results: Results) -> Table:
    """Validating JSON: each peer's time over Tablature's"""
    return race(section(results, "validate"))


def tree(results: Results) -> Table:
    """Building a tree: each peer's time over Tablature's"""
    return race(section(results, "tree"))


def debug(results: Results) -> Table:
    """Lexing in a debug build: logos's time over Tablature's"""
    return race(section(results, "debug"))


def cliffs(results: Results) -> Table:
    """Ways of writing"""
    table = [["Way of writing", "Time over that without it"]]
    for label, runs in section(results, "cliffs").items():
        table.append([label, spread(run["with"] / run["without"] for run in runs)])
    return table


def sql(results: Results) -> Table:
    """PostgreSQL's grammar on real SQL"""
    table = [["Statements", "Tokens", "Tablature, for a token", "Bison's time over Tablature's"]]
    if runs := results.get("build/sql"):
        counts = (f"{runs[0][name]:,.0f}" for name in ("statements", "tokens"))
        each = spread((1e9 * least(run, "Tablature") / run["tokens"] for run in runs), ".1f")
        table.append([*counts, f"{each} ns", spread(ratios(runs, "Bison", "Tablature"))])
    return table


def ways(results: Results) -> Table:
    """Valid input: each way's time over that of `parse`"""
    return race(section(results, "ways"), has_mean=False)


def streams(results: Results) -> Table:
    """A gigabyte of JSON lines through a pipe"""
    head = ["Its speed over that on a slice", "The same less `read`", "flex's time over its"]
    table = [["Task", "Runs", "From the pipe", *head, "Peak memory"]]
    for label, runs in section(results, "streams").items():
        net = (run["slice/"] / (run["pipe/"] - run["read/"]) for run in runs)
        columns = ratios(runs, "slice", "pipe"), net, ratios(runs, "flex", "pipe")
        memory = f"{max(run['resident'] for run in runs) / 1e6:.1f} MB"
        table.append([label, str(len(runs)), pace(runs, "pipe"), *map(spread, columns), memory])
    return table


def calls(results: Results) -> Table:
    """The C11 example in a stripped release binary"""
    table = [["Calls of `recover`", "One", "Four", "Three more add"]]
    for run in results.get("build/calls", [])[-1:]:
        sizes = run["1"], run["4"], run["4"] - run["1"]
        table.append(["Bytes", *(f"{size:,.0f}" for size in sizes)])
    return table


def linear(results: Results) -> Table:
    """Ten times the input"""
    table = [["Task", "Time grows by", "Bytes allocated"]]
    for label, runs in section(results, "linear").items():
        growth = spread((run["growth"] for run in runs), ".1f")
        table.append([label, growth, spread((run["allocated"] for run in runs), ",.0f")])
    return table


def shares(runs: list[Figures], *names: str) -> list[str]:
    """These are the same in every run."""
    return [f"{runs[-1][name]:.1%}" for name in names]


def milliseconds(runs: list[Figures], *names: str) -> list[str]:
    return [f"{median(run[name] for run in runs) * 1e3:.2f} ms" for name in names]


def forks(results: Results) -> Table:
    """Forks that close soon"""
    head = ["Its time over that without forks", "Bison's time over its", "Allocations"]
    table = [["Text", "Tablature", *head]]
    for label, runs in section(results, "forks/speed").items():
        has_plain = "Without forks/" in runs[0]
        plain = spread(ratios(runs, "Tablature", "Without forks")) if has_plain else ""
        cells = plain, spread(ratios(runs, "Bison", "Tablature")), f"{runs[-1]['allocations']:,.0f}"
        table.append([label, pace(runs, "Tablature"), *cells])
    return table


def undecided(results: Results) -> Table:
    """Forks that stay open"""
    table = [["Text", "Time", "Over that of a tenth of the text", "Peak heap"]]
    for label, runs in section(results, "forks/open").items():
        growth, peak = spread((run["growth"] for run in runs), ".1f"), runs[-1]["peak"] / 1e6
        table.append([label, *milliseconds(runs, "time"), growth, f"{peak:.2f} MB"])
    return table


def recovery(results: Results) -> Table:
    """Repair of damaged Lua files"""
    table = [
        ["Slips", "One error for each", "Fewer", "More", "Median", "99th percentile", "Slowest"]
    ]
    for label, runs in section(results, "recovery/slips").items():
        times = milliseconds(runs, "median", "99%", "slowest")
        table.append([label, *shares(runs, "exact", "fewer", "more"), *times])
    return table


def cut(results: Results) -> Table:
    """Files cut between two tokens, under `recover`"""
    table = [["Language", "A value", "One error", "One under `errors`", "99th percentile"]]
    for label, runs in section(results, "recovery/cut").items():
        cells = shares(runs, "value", "one recover", "one errors")
        table.append([label, *cells, *milliseconds(runs, "99%")])
    return table


def garbage(results: Results) -> Table:
    """Ten times the garbage, for the Lua parser"""
    table = [["Input", "Time grows by", "Speed"]]
    for label, runs in section(results, "recovery/garbage").items():
        growth = spread((run["growth"] for run in runs), ".1f")
        table.append([label, growth, spread((run["pace"] / 1e3 for run in runs), ",.0f") + " kB/s"])
    return table


def advice(results: Results) -> Table:
    """The edits of `errors`, for one slip in a real file"""
    table = [["Slip", "Files", "Right", "Wrong", "None", "One error", "99th percentile"]]
    for label, runs in section(results, "advice").items():
        cells = shares(runs, "right", "wrong", "none", "one")
        table.append([label, f"{runs[-1]['files']:,.0f}", *cells, *milliseconds(runs, "99%")])
    return table


def syntax(results: Results) -> Table:
    """Building a lossless tree: each peer's time over Tablature's"""
    table = [["Language", "Peer", "Runs", "Tablature", "The peer", "Ratio"]]
    for label, runs in section(results, "syntax/build").items():
        own, *peers = (name.split("/")[0] for name in runs[0] if "/" in name)
        for peer in peers:
            cells = pace(runs, own), pace(runs, peer), spread(ratios(runs, peer, own))
            table.append([label, peer, str(len(runs)), *cells])
    return table


def offset(results: Results) -> Table:
    """The node at an offset: tree-sitter's time over Tablature's"""
    table = [["Language", "Tablature", "tree-sitter", "Ratio"]]
    for label, runs in section(results, "syntax/offset").items():
        times = (spread((least(run, name) * 1e9 for run in runs), ",.0f") for name in table[0][1:3])
        ratio = spread(ratios(runs, "tree-sitter", "Tablature"))
        table.append([label, *(f"{time} ns" for time in times), ratio])
    return table


def memory(results: Results) -> Table:
    """The heap that a tree holds, for each byte of text"""
    head = ["Tablature, with the text", "tree-sitter, without", "Ratio", "With the text for both"]
    table = [["Language", *head]]
    for label, (*_, run) in section(results, "syntax/memory").items():
        own, peer = (least(run, name) / run["bytes"] for name in ("Tablature", "tree-sitter"))
        cells = f"{own:.1f}", f"{peer:.1f}", f"{own / peer:.3f}", f"{own / (peer + 1):.3f}"
        table.append([label, *cells])
    return table


def growth(results: Results) -> Table:
    """A lossless tree of ten times the text"""
    table = [["Text", "Time grows by", "Memory grows by"]]
    for label, runs in section(results, "syntax/linear").items():
        cells = (spread((run[name] for run in runs), ".1f") for name in ("time", "memory"))
        table.append([label, *cells])
    return table


def survival(results: Results) -> Table:
    """Trees of text that is being typed: Tablature / tree-sitter"""
    table = [["Damage", "A tree", "The function around the edit", "Untouched functions"]]
    for label, runs in section(results, "syntax/typing").items():
        measures = "tree", "around", "untouched"
        pairs = (shares(runs, f"{each} Tablature", f"{each} tree-sitter") for each in measures)
        table.append([label, *map(" / ".join, pairs)])
    return table


def typing(results: Results) -> Table:
    """Text that is being typed: Tablature's median time over tree-sitter's"""
    table = [["Damage", "Tablature", "Over tree-sitter's parse", "Over its incremental reparse"]]
    for label, runs in section(results, "syntax/typing").items():
        cells = (spread(ratios(runs, "Tablature", peer)) for peer in ("tree-sitter", "reparse"))
        table.append([label, *milliseconds(runs, "Tablature/"), *cells])
    return table


def seconds(runs: list[Figures], name: str) -> str:
    return f"{min(least(run, name) for run in runs):.2f} s"


def building(results: Results) -> Table:
    """Building: Tablature's cost over the peers'"""
    table = [["Measure", "logos and LALRPOP", "Tablature", "Ratio"]]
    for label, row, own, unit in [
        ("Cold debug build of the layered language, CPU time", "cold", "own", "cpu"),
        ("The same, wall time", "cold", "own", "wall"),
        ("The same with Tablature as a `path` dependency, CPU time", "cold", "path", "cpu"),
        ("The same with Tablature as a `path` dependency, wall time", "cold", "path", "wall"),
        (
            "Debug rebuild after editing one action of the Lua grammar, CPU time",
            "edit",
            "own",
            "cpu",
        ),
    ]:
        if runs := results.get(f"build/{row}"):
            peer, own = f"{unit} peer", f"{unit} {own}"
            ratio = spread(ratios(runs, own, peer))
            table.append([label, seconds(runs, peer), seconds(runs, own), ratio])
    if runs := results.get("build/size"):
        label = "Bytes that the Lua lexer and parser add to a stripped release binary"
        sizes = (f"{least(runs[-1], name):,.0f}" for name in ("peer", "own"))
        table.append([label, *sizes, spread(ratios(runs, "own", "peer"))])
    return table


def postgresql(results: Results) -> Table:
    """PostgreSQL's grammar"""
    table = [["Command", "CPU time", "Ratio", "Peak memory"]]
    for name, label in {
        "bison": "`bison gram.y`",
        "build": "The whole debug compile of a program that runs the imported grammar",
        "check": "`cargo tablature check`",
    }.items():
        if runs := results.get("build/postgresql"):
            ratio = spread(ratios(runs, f"cpu {name}", "cpu bison"))
            memory = max(least(run, f"megabytes {name}") for run in runs)
            table.append([label, seconds(runs, f"cpu {name}"), ratio, f"{memory:.0f} MB"])
    return table


def scaling(results: Results) -> Table:
    """The CPU time of one crate's compile"""
    table = [["From, and to", "Debug", "Release"]]
    for row, label in {
        "rules": "50 rules, and 500",
        "keywords": "100 keywords, and 1,000",
        "unicode": r"ASCII names beside 100 keywords, and `\p{XID_Start}\p{XID_Continue}*`",
    }.items():
        if runs := results.get(f"scaling/{row}"):
            cells = (
                " to ".join(seconds(runs, f"cpu {size} {profile}") for size in ("small", "large"))
                for profile in ("dev", "release")
            )
            table.append([label, *cells])
    return table


def headlines(results: Results) -> Table:
    """For the README: each peer's time over Tablature's, from the least flattering runs."""

    def against(name: str, *peers: tuple[str, str]) -> str:
        rows = section(results, name)
        return ", ".join(f"{text} {means(rows, peer, 'Tablature')[0]:.2f}" for peer, text in peers)

    by_hand = "All by hand", "all by hand"
    lalrpop = "LALRPOP, ascent", "LALRPOP's faster back end"
    cold = min(ratios(results["build/cold"], "cpu peer", "cpu path"))
    return [
        ["Task", "The peer's time over Tablature's"],
        ["Lexing", against("lex", ("re2c", "re2c"), ("logos", "logos"), ("flex `-Cf`", "flex"))],
        ["Parsing", against("parse", by_hand, lalrpop, ("flex and Bison", "flex and Bison"))],
        ["Building a JSON tree", against("tree", by_hand, ("serde_json", "serde_json"), lalrpop)],
        ["Building a lossless tree", against("syntax/build", ("tree-sitter", "tree-sitter"))],
        ["Cold debug build by `path`, CPU time", f"logos and LALRPOP {cold:.2f}"],
    ]


TABLES = {
    make.__name__: make
    for group in (
        (lex, debug, parse, validate, tree, cliffs, sql, ways, streams, calls, linear),
        (forks, undecided),
        (recovery, cut, garbage, advice),
        (syntax, offset, memory, growth, survival, typing),
        (building, postgresql, scaling),
    )
    for make in group
}
