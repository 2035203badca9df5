"""PostgreSQL's grammar on the SQL of its regression tests, against Bison's parser for it."""

import re
import struct
import subprocess
from collections.abc import Iterator

import corpus
from builds import imported_postgresql, read
from probe import BENCHES, ENVIRONMENT, PROBES, TABLATURE, Probe
from results import Figures

TOKEN = re.compile(
    r"""(?P<skip>--.*|/\*(?s:.*?)\*/|\\.*)
    |(?P<SCONST>[eE]'(?:[^'\\]|\\.|'')*'|'(?:[^']|'')*'|(?P<tag>\$\w*\$)(?s:.*?)(?P=tag))
    |(?P<IDENT>"(?:[^"]|"")*")|(?P<word>[^\W\d][\w$]*)|(?P<PARAM>\$\d+)
    |(?P<FCONST>(?:\d+\.\d*|\.\d+)(?:[eE][-+]?\d+)?)|(?P<ICONST>\d+)
    |(?P<TYPECAST>::)|(?P<COLON_EQUALS>:=)|(?P<EQUALS_GREATER>=>)
    |(?P<Op>[-+*/<>=]*[~!@\#^&|`?%][-+*/<>=~!@\#^&|`?%]*(?<!!=)|<<|>>|<?->>?)
    |(?P<LESS_EQUALS><=)|(?P<GREATER_EQUALS>>=)|(?P<NOT_EQUALS><>|!=)|(?P<mark>\S)""",
    re.VERBOSE,
)
# PostgreSQL renames these tokens between its scanner and its parser.
BEFORE = {
    "NOT": ("NOT_LA", "BETWEEN IN_P LIKE ILIKE SIMILAR"),
    "NULLS_P": ("NULLS_LA", "FIRST_P LAST_P"),
    "WITH": ("WITH_LA", "TIME ORDINALITY"),
}
END = 0xFFFF
MAIN = """
unsafe extern "C" {
    safe fn bison_accepts(first: *const u16, count: usize) -> bool;
}

fn main() {
    fn token(&it: &u16) -> (Result<Token, tablature::LexError>, tablature::Span) {
        (Ok(TOKENS[usize::from(it)]), tablature::Span::default())
    }
    statements::race(
        |it| GramParser::parse_toplevel().parse_tokens("", it.iter().map(token)).is_ok(),
        |it| bison_accepts(it.as_ptr(), it.len()),
    );
}
"""


def statements(text: str, keywords: dict[str, str]) -> Iterator[list[str]]:
    """The names that the grammar has for the tokens. It is rough, and both parsers get the same."""
    names: list[str] = []
    for token in TOKEN.finditer(text):
        name = token.lastgroup or ""
        if name == "word":
            name = keywords.get(token[0].upper(), "IDENT")
        elif name == "mark" or token[0] in ("%", "^"):
            name = f"'{token[0]}'"
        if names and names[-1] in BEFORE and name in BEFORE[names[-1]][1].split():
            names[-1] = BEFORE[names[-1]][0]
        if name == "';'":
            yield names
            names = []
        elif name != "skip":
            names.append(name)


def bare(grammar: str) -> str:
    """The declarations and the rules, without their C and their types."""
    grammar = grammar[grammar.index("%token <str>") : grammar.rindex("\n%%")]
    piece = r"""/\*.*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|<\w+>|."""
    kept, depth = [], 0
    for part in re.findall(piece, grammar, re.DOTALL):
        depth += part == "{"
        if depth == 0 and not re.fullmatch(r"<\w+>", part):
            kept.append(part)
        depth -= part == "}"
    return "".join(kept)


def postgresql() -> Figures:
    """PostgreSQL's grammar on real SQL"""
    corpus.need(cc="gcc", bison="bison")
    grammar, source = corpus.postgresql().read_text(), imported_postgresql()
    variants = {
        name or variant: variant
        for variant, name in re.findall(r"#\[external\] (\w+),(?: // (\w+))?", source)
    }
    variants |= {f"'{it}'": name for it, name in re.findall(r'#\[token\("(.)"\)\] (\w+)', source)}
    declared = grammar[grammar.index("%token <keyword>") :].partition("/*")[0].split()[2:]
    keywords = {name.removesuffix("_P"): name for name in declared}
    numbers = {name: number for number, name in enumerate(variants)}
    tokens = [
        number
        for text in corpus.postgresql_tests()
        for names in statements(text, keywords)
        if all(name in numbers for name in names)
        for number in (*map(numbers.__getitem__, names), END)
    ]
    listed = ", ".join(f"Token::{variant}" for variant in variants.values())
    files = {
        "src/main.rs": f"{source}\nstatic TOKENS: &[Token] = &[{listed}];\n{MAIN}",
        "gram.y": read("sql/frame.y")
        .replace("@GRAMMAR@", bare(grammar))
        .replace("@TOKENS@", ", ".join(variants)),
        "build.rs": 'fn main() { cc::Build::new().file("gram.c").warnings(false).compile("gram") }',
    }
    timing = f'statements.path = "{BENCHES / "sql"}"\n'
    probe = Probe("sql", f'{TABLATURE}{timing}[build-dependencies]\ncc = "1"\n', files)
    corpus.run("bison", "-Wnone", "-o", "gram.c", "gram.y", cwd=probe.directory)
    probe.build("--release")
    data = struct.pack(f"<{len(tokens)}H", *tokens)
    lines = subprocess.check_output(PROBES / "target/release/sql", input=data, env=ENVIRONMENT)
    records = (line.split("\t") for line in lines.decode().splitlines())
    return {measure: float(value) for _, measure, value in records}


ROWS = {"build/sql": postgresql}
