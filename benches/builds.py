"""The rows about building: time, memory and size."""

import random
import string
import subprocess
from functools import cache, partial
from pathlib import Path

import corpus
from probe import BENCHES, PROBES, TABLATURE, Probe, cost, race

ROUNDS = 3
FORMS = "str_payloads", "str_bare", "bytes_payloads", "bytes_bare"
# With its `std` feature, lalrpop-util builds a regex engine for a lexer that is not used.
LALRPOP = """logos = { version = "0.16", default-features = false, features = ["export_derive"] }
lalrpop-util = { version = "0.23", default-features = false }
[build-dependencies]
lalrpop = { version = "0.23", default-features = false }
"""
SUPPORT = f'support = {{ path = "{BENCHES / "support"}", default-features = false }}\n'


def read(*paths):
    return "".join((BENCHES / path).read_text() for path in paths)


def main(result):
    """A program that prints `result`, an expression over its standard input `text`."""
    return f"""
fn main() {{
    let text = &std::io::read_to_string(std::io::stdin()).unwrap();
    println!("{{:?}}", {result});
}}
"""


def with_tablature(language):
    source = read(
        "contenders/tablature/src/tokens.rs",
        f"languages/{language}/tokens.rs",
        f"languages/{language}/tablature.rs",
    )
    source += "use support::{binary, mix};\n"
    source += main("Parser::start().parse(text).map_err(|error| error.to_string())")
    return Probe(f"{language}-tablature", SUPPORT + TABLATURE, {"src/main.rs": source})


def with_lalrpop(language, form):
    forms = PROBES / "forms"
    cost("cargo", "run", "--quiet", "--release", "--package", "forms", "--", forms, cwd=BENCHES)
    source = read(forms / language / form / "tokens.rs")
    source += "lalrpop_util::lalrpop_mod!(#[allow(unused_imports)] grammar);\n"
    parse = "grammar::StartParser::new().parse(lalrpop_tokens(text.as_ref()))"
    files = {
        "src/main.rs": source + main(parse + '.map_err(|error| format!("{error:?}"))'),
        "src/grammar.lalrpop": read(forms / language / form / "grammar_tables.lalrpop"),
        "build.rs": "fn main() { lalrpop::process_src().unwrap(); }",
    }
    return Probe(f"{language}-lalrpop-{form}", SUPPORT + LALRPOP, files)


def cold():
    """a debug build of the layered language and all its dependencies"""
    # The dependencies are nearly all of it, so one form will do: that with the least code.
    peer, own = with_lalrpop("layered", "bytes_bare"), with_tablature("layered")
    # Cargo builds a dependency by path incrementally, which is slower, and one from elsewhere not.
    fetched = "--config", 'profile.dev.package."*".incremental=false'
    jobs = {
        "peer": partial(peer.build_cold, *fetched),
        "own": partial(own.build_cold, *fetched),
        "path": own.build_cold,
    }
    return race(jobs, ROUNDS)


def edit():
    """a debug rebuild after a change to one action of the Lua grammar"""

    def rebuilds(probe, path):
        probe.build()
        for value in range(2, 2 + ROUNDS):
            probe.edit(path, f'"break" => {value},', f'"break" => {value + 1},')
            yield probe.build()

    jobs = {"own": partial(next, rebuilds(with_tablature("lua"), "src/main.rs"))}
    for form in FORMS:
        peer = rebuilds(with_lalrpop("lua", form), "src/grammar.lalrpop")
        jobs[f"peer/{form}"] = partial(next, peer)
    return race(jobs, ROUNDS)


def size():
    """what the Lua lexer and parser, with their error messages, add to a stripped release binary"""
    empty = Probe("empty", "", {"src/main.rs": main("text.len()")}).stripped_size()
    probes = {f"peer/{form}": with_lalrpop("lua", form) for form in FORMS}
    probes["own/"] = with_tablature("lua")
    return {name: probe.stripped_size() - empty for name, probe in probes.items()}


def calls():
    """what three more calls of `recover` add to a stripped release binary of the C11 example"""
    examples = f'tablature-examples = {{ path = "{corpus.ROOT / "examples"}" }}\n'

    def size_with(count):
        # The closures differ in what they do, so that the compiler cannot merge their callers.
        handlers = [
            "|error| errors.push(error)",
            "|_| count += 1",
            "|error| last = Some(error)",
            "|error| _ = std::hint::black_box(error)",
        ]
        parses = "".join(
            f"C11::translation_unit(&mut Scopes::default()).recover({each}).parse(text).is_ok(),"
            for each in handlers[:count]
        )
        state = "let (mut errors, mut count, mut last) = (Vec::<Error>::new(), 0, None::<Error>);"
        source = "#![allow(unused_mut)]\nuse tablature_examples::c11::{C11, Scopes};\n"
        source += "type Error = tablature::ParseError<C11>;\n"
        source += main(f"{{ {state} ([{parses}], errors.len(), count, last.is_some()) }}")
        return Probe(
            f"calls-{count}", TABLATURE + examples, {"src/main.rs": source}
        ).stripped_size()

    return {str(count): size_with(count) for count in (1, 4)}


@cache
def tablature_command() -> tuple[Path, str]:
    target = PROBES / "target"
    cost("cargo", "build", "--quiet", "--release", "--target-dir", target, cwd=corpus.ROOT / "cli")
    return target / "release" / "cargo-tablature", "tablature"


def imported_postgresql() -> str:
    return subprocess.check_output([*tablature_command(), "import", corpus.postgresql()], text=True)


def postgresql():
    """PostgreSQL's grammar; the build is the whole debug compile of a program that runs it"""
    corpus.need(bison="bison")
    grammar, command, source = corpus.postgresql(), tablature_command(), imported_postgresql()
    source += main("GramParser::parse_toplevel().parse(text)")
    probe = Probe("postgresql", TABLATURE, {"src/main.rs": source})
    probe.build()
    jobs = {
        "bison": partial(cost, "bison", "-Wnone", "-o", probe.directory / "gram.c", grammar),
        "build": probe.build_alone,
        "check": partial(cost, *command, "check", probe.directory / "src/main.rs"),
    }
    return race(jobs, ROUNDS)


def keyword_variants(count):
    """Seeded words, and the variants `K0`, `K1` and so on for them."""
    generator, words = random.Random(1), {}
    while len(words) < count:
        words["".join(generator.choices(string.ascii_lowercase, k=generator.randint(3, 10)))] = None
    return "".join(f'#[token("{word}")] K{index},\n' for index, word in enumerate(words))


def lexer(keywords, name="[a-z_][a-z0-9_]*"):
    return f"""#[tablature::lexer]
#[skip(" +")]
pub enum Token<'s> {{ {keyword_variants(keywords)} #[regex(r"{name}")] Name(&'s str) }}
"""


def lexer_program(*arguments):
    return lexer(*arguments) + main("Token::lexer(text).flatten().count()")


def parser_program(rules):
    """Statements of three alternatives each, told apart by their first two keywords."""
    names = [f"s{index}" for index in range(rules)]
    definitions = "".join(
        f"""rule {name} -> usize {{
            K{index // 32} K{index % 32} name:Name => name.len() + {index},
            K{index // 32} K{index % 32} K32 inner:statement K33 => inner * {index + 2},
            left:{name} K34 name:Name => left ^ name.len(),
        }}\n"""
        for index, name in enumerate(names)
    )
    grammar = f"""tablature::grammar! {{
        parser Parser<'s> for Token<'s>;
        pub rule statement -> usize {{ {", ".join(names)} }}
        {definitions}
    }}"""
    return lexer(35) + grammar + main("Parser::statement().parse(text).ok()")


def compare(row, small, large):
    """Times the whole compile of each program, macros included, but not its dependencies."""
    probes = {
        name: Probe(f"{row}-{name}", TABLATURE, {"src/main.rs": source})
        for name, source in (("small", small), ("large", large))
    }
    figures = {}
    for profile in "dev", "release":
        flags = "--profile", profile
        probes["small"].build(*flags)
        jobs = {f"{name} {profile}": partial(p.build_alone, *flags) for name, p in probes.items()}
        figures |= race(jobs, ROUNDS)
    return figures


def rules():
    """ten times the rules"""
    return compare("rules", parser_program(50), parser_program(500))


def keywords():
    """ten times the keywords"""
    return compare("keywords", lexer_program(100), lexer_program(1000))


def unicode():
    """Unicode names beside 100 keywords"""
    wide = lexer_program(100, r"\p{XID_Start}\p{XID_Continue}*")
    return compare("unicode", lexer_program(100), wide)


ROWS = {f"build/{row.__name__}": row for row in (cold, edit, size, calls, postgresql)}
ROWS |= {f"scaling/{row.__name__}": row for row in (rules, keywords, unicode)}
