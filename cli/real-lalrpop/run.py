#!/usr/bin/env python3
"""Imports the LALRPOP grammars of some crates, and builds each in place of the generated parser.

    run.py [--test-all] [CRATE..]   no conflict, `cargo check`, and the tests of three crates
    run.py --speed                  Solidity, as LALRPOP and as the import parse it (needs npm)

The crates are others' code, so they stay outside the repository. Set CARGO_TABLATURE to use a
command that is built already.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from string import Template

HERE = Path(__file__).resolve().parent
REPOSITORY = HERE.parent.parent
WORK = Path(tempfile.gettempdir()) / "tablature-real-lalrpop"
CONTRACTS = "@openzeppelin/contracts@5.0.2"
PUBLIC_LINTS = "missing_docs, missing_debug_implementations"


@dataclass(frozen=True)
class Grammar:
    source: str
    # The file that declares the generated module, and a pattern for that declaration.
    host: str
    declaration: str = r"lalrpop_mod!\((?s:.*?)\);"
    # The parameter in which the actions of `!` collect errors.
    errors: str | None = None


@dataclass(frozen=True)
class Crate:
    name: str
    version: str
    grammars: list[Grammar]
    is_tested: bool = False
    # Tests that need files which the published crate lacks.
    skipped: list[str] = field(default_factory=list)
    # Dependencies whose later versions the crate does not build with.
    pins: dict[str, str] = field(default_factory=dict)
    # What wrapper.rs.in needs, where it is not the default.
    blanks: dict[str, str] = field(default_factory=dict)


def included(name: str) -> str:
    return rf"mod {name} \{{(?s:.*?)\n\}}"


CRATES = [
    Crate(
        "solang-parser",
        "0.3.5",
        [Grammar("src/solidity.lalrpop", "src/lib.rs", included("solidity"), "parser_errors")],
        is_tested=True,
        skipped=["test_libsolidity"],
    ),
    Crate(
        "lalrpop",
        "0.23.2",
        [Grammar("src/parser/lrgrammar.lalrpop", "src/parser/mod.rs", "mod lrgrammar;")],
        is_tested=True,
    ),
    Crate(
        "rustpython-parser",
        "0.4.0",
        [Grammar("src/python.lalrpop", "src/lib.rs", included("python"))],
        is_tested=True,
        blanks={"to_offset": "location.into()", "to_location": "(offset as u32).into()"},
    ),
    Crate(
        "starlark_syntax",
        "0.13.0",
        [Grammar("src/syntax/grammar.lalrpop", "src/syntax.rs", included("grammar"))],
        pins={"allocative": "0.3.4"},
        blanks={"end_variant": "UnrecognizedEOF"},
    ),
    Crate(
        "gluon_parser",
        "0.18.4",
        [Grammar("src/grammar.lalrpop", "src/lib.rs")],
        blanks={"to_offset": "location.to_usize()", "to_location": "(offset as u32).into()"},
    ),
    Crate(
        "nickel-lang-parser",
        "0.4.0",
        [Grammar("src/grammar.lalrpop", "src/lib.rs", errors="errors")],
    ),
    Crate(
        "cedar-policy-core",
        "4.16.0",
        [
            Grammar("src/parser/grammar.lalrpop", "src/parser/text_to_cst.rs", errors="errors"),
            Grammar(
                "src/validator/cedar_schema/grammar.lalrpop",
                "src/validator/cedar_schema/parser.rs",
            ),
        ],
    ),
]

FOREIGN_TOKENS = """let (seen, mut lexical) = (core::cell::RefCell::new(Vec::new()), None);
        let items = tokens.into_iter().map_while(|item| {
            let (start, token, end) = item.triple().map_err(|error| lexical = Some(error)).ok()?;
            seen.borrow_mut().push((start, token.clone(), end));
            Some(Ok((wrapper::offset(start), token, wrapper::offset(end))))
        });
        let token_at = |span: tablature::Span| {
            let ends = |it: &wrapper::Triple| (wrapper::offset(it.0), wrapper::offset(it.2));
            seen.borrow().iter().rfind(|it| ends(it) == (span.start, span.end)).cloned()
        };"""
LEXICAL_ERROR = """if let Some(error) = lexical {
            return Err(lalrpop_util::ParseError::User { error });
        }"""
OWN_TOKENS = """let token_at = |it: tablature::Span| {
            Some((it.start, lalrpop_util::lexer::Token(0, &text[it.start..it.end]), it.end))
        };"""
RECOVER = """.try_recover(|report| match report.kind() {
            tablature::ErrorKind::Syntax => core::ops::ControlFlow::Continue(reports.push(report)),
            _ => core::ops::ControlFlow::Break(()),
        })"""
# An error that no `!` took was repaired, and there LALRPOP gave up.
RESTORE_TOKENS = """for report in reports {
            let start = wrapper::place(report.span().start);
            let taken = %s.iter_mut().find(|it| match &it.error {
                lalrpop_util::ParseError::InvalidToken { location }
                | lalrpop_util::ParseError::UnrecognizedToken { token: (location, ..), .. }
                | lalrpop_util::ParseError::UnrecognizedEof { location, .. } => *location == start,
                _ => false,
            });
            match taken {
                Some(taken) => taken.error = wrapper::failure(report, &token_at),
                None => return Err(wrapper::failure(report, &token_at)),
            }
        }"""
FROM_WRAPPED = """match report.into_action_error() {
                Some(lalrpop_util::ParseError::User { error }) => Failure::User { error },
                _ => Failure::InvalidToken { location },
            }"""


def run(*command: str | Path, directory: Path = WORK) -> str:
    return subprocess.run(
        command, cwd=directory, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def succeeds(*command: str | Path) -> bool:
    return subprocess.run(command, cwd=WORK, check=False).returncode == 0


def find(pattern: str, text: str, default: str = "") -> str:
    found = re.search(pattern, text, re.MULTILINE | re.DOTALL)
    return default if found is None else found[1]


def unpack(crate: Crate) -> Path:
    """Gives a fresh copy of the crate, which no longer runs LALRPOP."""
    stem = f"{crate.name}-{crate.version}"
    cache = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo")) / "registry/cache"
    if not any(cache.glob(f"*/{stem}.crate")):
        run("cargo", "info", f"{crate.name}@{crate.version}", directory=WORK.parent)
    run("tar", "-xf", next(cache.glob(f"*/{stem}.crate")))
    root = WORK / stem
    manifest = (root / "Cargo.toml").read_text()
    if "[build-dependencies.phf_codegen]" not in manifest:
        manifest = manifest.replace('build = "build.rs"', "build = false")
        manifest = re.sub(r"\[build-dependencies\.lalrpop\]\n(.+\n)+", "", manifest)
    manifest = re.sub(r"^resolver = .*\n", "", manifest, flags=re.MULTILINE)
    for name, version in crate.pins.items():
        manifest = re.sub(rf"(dependencies\.{name}\]\nversion = ).*", rf'\1"={version}"', manifest)
    manifest += f'\n[dependencies.tablature]\npath = "{REPOSITORY}/runtime"\n'
    (root / "Cargo.toml").write_text(manifest)
    return root


def wrapper(crate: Crate, grammar: Grammar, source: str, rust: str) -> str:
    header = re.search(
        r"parser (\w+)(?:<(.*?)>)?(?:\((.*?)\))? for (\w+)[^;\n]*\s*(where[^;]*)?;",
        rust[rust.index("grammar! {") :],
        re.DOTALL,
    )
    assert header is not None
    parser, generics, parameters, enum, bounds = header.groups("")
    parameters = re.sub(r"\s*locate: [^,]*", "", parameters).strip(", \n")
    arguments = re.findall(r"(\w+):(?!:)", parameters)
    arguments += ["&wrapper::place"] if "locate: " in header[0] else []
    foreign = find(r"^#\[lexer\(from = (.*?)(, error = |\)\])", rust)
    token = foreign or "lalrpop_util::lexer::Token<'input>"
    lifetimes = ", ".join(re.findall(r"'\w+", generics))
    action_error = find(r"type ActionError = (.*?);", rust)
    from_own = "Failure::User { error: report.into_action_error().unwrap() }"
    blanks = {
        "parser": parser,
        "token": token,
        "token_lifetimes": ", ".join(re.findall(r"'\w+", token)),
        "lifetimes": lifetimes,
        "location": find(r"type Location = (.*?);", source, "usize"),
        "error": find(r"type Error = (.*?);", source),
        "to_offset": "location",
        "to_location": "offset",
        "bare_names": json.dumps(" ".join(re.findall(r"(\w+) => \w*Tok", source))),
        "end_variant": "UnrecognizedEof",
        "from_action": FROM_WRAPPED if "ParseError<" in action_error else from_own,
        "generics": generics,
        "bounds": bounds,
        "arguments": ", ".join(arguments),
        "recover": RECOVER if "`.recover(..)`" in rust else "",
        **crate.blanks,
    }
    after = (
        RESTORE_TOKENS % grammar.errors
        if grammar.errors
        else "let _: Vec<wrapper::Report> = reports;"
    )
    if foreign:
        last = f"tokens: impl IntoIterator<Item = impl __ToTriple<{lifetimes}>>"
        blanks |= {"tokens": FOREIGN_TOKENS, "after": f"{LEXICAL_ERROR}\n        {after}"}
        blanks["run"] = f'parse_tokens("", {enum}::adapt(items))'
    else:
        last = "text: &'input str"
        blanks |= {"tokens": OWN_TOKENS, "after": after, "run": "parse(text)"}
    blanks["parameters"] = ", ".join(filter(None, [parameters, last]))

    code = Template((HERE / "wrapper.rs.in").read_text()).substitute(blanks)
    names = re.findall(r"^pub\S* (\w+)", source, re.MULTILINE)
    rules = re.findall(r"^    (pub\S*) rule (\w+) -> (.*) \{$", rust, re.MULTILINE)
    for name, (visibility, rule, value) in zip(names, rules, strict=True):
        entry = Template((HERE / "entry.rs.in").read_text())
        code += entry.substitute(blanks, name=name, visibility=visibility, rule=rule, value=value)
    return code


def port(tablature: str, crate: Crate) -> bool:
    """Puts each import where the generated module stood, and tells whether none has a conflict."""
    root, is_clean = unpack(crate), True
    for grammar in crate.grammars:
        source, host = root / grammar.source, root / grammar.host
        module = source.with_name("imported.rs")
        rust = run(tablature, "import", source)
        module.write_text(rust)
        [parser] = json.loads(run(tablature, "check", "--json", module))["parsers"]
        conflicts = parser["shift_reduce"] + parser["reduce_reduce"]
        print(f"{crate.name}/{grammar.source}: {parser['states']} states, {conflicts} conflicts")
        is_clean &= conflicts == 0

        module.write_text(rust + wrapper(crate, grammar, source.read_text(), rust))
        declaration = f'#[path = "{module}"]\n#[allow({PUBLIC_LINTS})]\npub mod {source.stem};'
        text, count = re.subn(grammar.declaration, declaration, host.read_text(), count=1)
        assert count == 1, f"{host} declares no parser"
        host.write_text(text)
    return is_clean


def write_workspace(members: list[str]) -> None:
    profiles = "[profile.dev]\ndebug = false\n\n[profile.release.build-override]\nopt-level = 1\n"
    workspace = f'[workspace]\nresolver = "2"\nmembers = {json.dumps(members)}\n\n'
    (WORK / "Cargo.toml").write_text(workspace + profiles)


def build(tablature: str, crates: list[Crate], tests_all: bool) -> bool:
    verdicts = {crate.name: port(tablature, crate) for crate in crates}
    write_workspace([f"{crate.name}-{crate.version}" for crate in crates])
    for crate in crates:
        manifest = ["--manifest-path", f"{crate.name}-{crate.version}/Cargo.toml", "--quiet"]
        skips = [word for name in crate.skipped for word in ("--skip", name)]
        if crate.is_tested or tests_all:
            verdicts[crate.name] &= succeeds("cargo", "test", "--lib", *manifest, "--", *skips)
        else:
            verdicts[crate.name] &= succeeds("cargo", "check", *manifest)
    for crate in crates:
        done = "passes its tests" if crate.is_tested or tests_all else "compiles"
        print(f"{crate.name:20} {done if verdicts[crate.name] else 'FAILS'}")
    return all(verdicts.values())


def measure(tablature: str) -> bool:
    crate = CRATES[0]
    port(tablature, crate)
    root = WORK / f"{crate.name}-{crate.version}"
    with (root / "src/lib.rs").open("a") as library:
        library.write((HERE / "direct.rs.in").read_text())
    if not (WORK / "package").exists():
        with tarfile.open(WORK / run("npm", "pack", "--silent", CONTRACTS).strip()) as archive:
            archive.extractall(WORK, filter="data")
    (WORK / "speed/src").mkdir(parents=True, exist_ok=True)
    shutil.copy(HERE / "speed.rs.in", WORK / "speed/src/main.rs")
    (WORK / "speed/Cargo.toml").write_text(
        f'[package]\nname = "speed"\nedition = "2024"\n\n'
        f'[dependencies]\nrace = {{ path = "{HERE}" }}\n'
        f'original = {{ package = "{crate.name}", version = "={crate.version}" }}\n'
        f'imported = {{ package = "{crate.name}", path = "{root}" }}\n'
    )
    write_workspace([root.name, "speed"])
    files = sorted((WORK / "package").rglob("*.sol"))
    return succeeds("cargo", "run", "--quiet", "--release", "--package", "speed", "--", *files)


def main() -> int:
    options = argparse.ArgumentParser(usage=__doc__)
    options.add_argument("--speed", action="store_true")
    options.add_argument("--test-all", action="store_true")
    options.add_argument("crates", nargs="*")
    call = options.parse_args()
    crates = [crate for crate in CRATES if not call.crates or crate.name in call.crates]
    if len(crates) < len(call.crates):
        options.error(f"the crates are {', '.join(crate.name for crate in CRATES)}")

    WORK.mkdir(exist_ok=True)
    tablature = os.environ.get("CARGO_TABLATURE")
    if tablature is None:
        run(
            "cargo",
            "install",
            "--quiet",
            "--locked",
            "--force",
            "--root",
            WORK,
            "--path",
            HERE.parent,
        )
        tablature = str(WORK / "bin/cargo-tablature")
    is_fine = measure(tablature) if call.speed else build(tablature, crates, call.test_all)
    return 0 if is_fine else 1


if __name__ == "__main__":
    sys.exit(main())
