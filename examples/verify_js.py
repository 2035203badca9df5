"""The part of `examples/verify` that checks `js` against acorn."""

import json
import random
import re
import subprocess
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import corpus

Results = Iterable[tuple[str, bool]]
Tally = Callable[[str, Results], bool]
Cases = Callable[[str], Iterable[tuple[str, bytes, bool]]]

# acorn's messages for the checks that `src/js/mod.rs` lists as left out.
LEFT_OUT = re.compile(
    "has already been declared|Argument name clash|Duplicate export|is not defined"
    "|must be declared in an enclosing class|Invalid regular expression: /"
)

# Its name has U+2B81E, a letter to acorn but not in the Unicode tables of `regex-syntax`.
NEWER_UNICODE = "c060a3014ad24dfd.js"

# Minified code, modules and newer syntax.
OTHER_LIBRARIES = [
    ("lodash", "4.18.1", "lodash.min.js"),
    ("jquery", "3.8.0", "dist/jquery.min.js"),
    ("acorn", "8.19.2", "dist/acorn.mjs"),
    ("d3", "7.9.0", "dist/d3.js"),
    ("d3", "7.9.0", "dist/d3.min.js"),
    ("vue", "3.5.13", "dist/vue.global.js"),
    ("vue", "3.5.13", "dist/vue.global.prod.js"),
    ("marked", "15.0.6", "lib/marked.cjs"),
    ("prettier", "3.4.2", "index.mjs"),
    ("prettier", "3.4.2", "plugins/babel.mjs"),
]

# The files of `pass-explicit` that differ from their twins in more than `outline` leaves out.
UNLIKE_TWINS = {
    "The twin writes out the escapes in a name": """
        05d5195f0d388d98 0d6e503c739611e2 465b79616fdc9794 4e997dab642864ca 596746323492fbfd
        5c3d125ce5f032aa 7188bf4c56d2ffc8 b644c9f68254c85d c85fbdb8c97e0534 d09117cbf60bd18f
        dafb7abe5b9b44f5 e18f80fa1699a0fd eaee2c64dfc46b6a f5b89028dfa29f27 f7f611e6fdb5b9fc
    """,
    "The twin leaves out a trailing comma": """
        1d1037fcfa0c7958 23869c020fc2cb0f 2dc0ded5a1bff643 345713fe7f52524a 3d3ddc63a85b13a0
        50e04108598730ff 54032532b8655caf 585130f356b0729f 78fa04077cf1950c 8be0df708b9e56ca
        8c8a7a2941fb6d64 a6806d6fedbf6759 ae4bbee73a0f80a5 af17707f71e402a7 c35dcf99291ec6be
        d082f8d1c2eec454 d7284aa68a87bb97 d759838042f0bf78 f9b92700d0e68f49
    """,
    "The twin has other names for its variables": """
        1093d98f5fc0758d 15d9592709b947a0 247a3a57e8176ebd 47f974d6fc52e3e4 4e1a0da46ca45afe
        72d79750e81ef03d 96f5d93be9a54573 9bcae7c7f00b4e3c db3c01738aaf0b92 e1387fe892984e2b
        e8ea384458526db0
    """,
    "The twin leaves out the empty braces of an import": """
        1b542dd79e4444c7 a487d6498ec0efbf
    """,
    "The twin makes two arguments of one sequence in parentheses": """
        589dc8ad3b9aa28f 87a9b0d1d80812cc
    """,
}


def acorn(question: str, files: list[Path]) -> list[Any]:
    script = Path(__file__).with_name("acorn.cjs")
    output = corpus.run("node", script, corpus.acorn(), question, *files)
    return [json.loads(line) for line in output.split("\n")[:-1]]


def error_count(programs: Path, file: Path) -> int:
    ours = subprocess.run([programs / "js", file], capture_output=True, check=False)
    count = len(re.findall(rb"^error", ours.stderr, re.MULTILINE))
    assert ours.returncode == min(count, 1), f"js ended with status {ours.returncode} on {file}"
    return count


def verdicts(programs: Path, files: list[Path]) -> Results:
    """Whether ours is acorn's, for each file that acorn does not refuse for what we leave out."""
    for file, error in zip(files, acorn("errors", files)):
        if not LEFT_OUT.search(error or ""):
            yield f"{file.name}: {error}", bool(error_count(programs, file)) == bool(error)


def case_verdicts(scratch: Path, cases: Cases) -> Results:
    listed = [(*case, ".js") for case in cases("js")] + [(*case, ".mjs") for case in cases("mjs")]
    files = [scratch / f"{index}{case[3]}" for index, case in enumerate(listed)]
    for file, case in zip(files, listed):
        file.write_bytes(case[1])
    for (line, _, is_valid, _), error in zip(listed, acorn("errors", files)):
        yield line, is_valid == (error is None)


def outline(tree: str) -> list[str]:
    """A printed tree without parentheses, semicolons and the spelling of literals and keys."""
    stack: list[list[str]] = [[]]
    for piece in re.findall(r'"(?:\\.|[^"\\])*"|\(\w+|\)|\w+:', tree):
        if piece.startswith("("):
            stack.append([piece])
        elif piece == ")":
            kind, *parts = stack.pop()
            if kind in ("(LiteralKey", "(AnyName") and stack[-1][-1] == "key:":
                stack[-1].append("key")
            elif kind in ("(Literal", "(LiteralKey"):
                stack[-1].append(kind + ")")
            elif kind == "(Parenthesized":
                stack[-1] += parts[1:]
            elif kind in ("(Arguments", "(EmptyMember") and not parts:
                stack[-1].pop()
            else:
                stack[-1] += [kind, *parts, ")"]
        elif piece.startswith(("\"'", '"\\"')):
            stack[-1].append("string")
        elif piece not in ('"("', '")"', '";"', '""'):
            stack[-1].append(piece)
    return stack[0]


def twins(programs: Path, suite: Path) -> Results:
    names = sorted(file.name for file in (suite / "pass-explicit").iterdir())
    trees = [
        corpus.run(programs / "js_tree", *names, cwd=suite / part).split("\n")
        for part in ("pass", "pass-explicit")
    ]
    for name, plain, explicit in zip(names, *trees):
        is_listed = any(name.split(".")[0] in listed for listed in UNLIKE_TWINS.values())
        yield name, (outline(plain) == outline(explicit)) != is_listed


def damaged(file: Path, scratch: Path, count: int, *, only_drop: bool) -> list[Path]:
    """Seeded copies in which one token is dropped, or else doubled, replaced or put on a new line."""
    source, [tokens] = file.read_bytes(), acorn("tokens", [file])
    chance, copies = random.Random(len(source) + only_drop), []
    for start, end in chance.sample(tokens, count):
        token, other = source[start:end], source[slice(*chance.choice(tokens))]
        new = b"" if only_drop else chance.choice([token + b" " + token, other, b"\n" + token])
        copies.append(scratch / f"{start}-{file.name}")
        copies[-1].write_bytes(source[:start] + b" " + new + b" " + source[end:])
    return copies


def damaged_verdicts(programs: Path, files: list[Path], scratch: Path, count: int) -> Results:
    for file in files:
        for only_drop in (True, False):
            copies = damaged(file, scratch, count, only_drop=only_drop)
            yield from verdicts(programs, copies)
            for copy in copies:
                copy.unlink()


def one_error(programs: Path, files: list[Path], scratch: Path) -> bool:
    counts = []
    for file in files:
        for copy in damaged(file, scratch, 300, only_drop=True):
            counts.append(error_count(programs, copy))
            copy.unlink()
    single, invalid = counts.count(1), len(counts) - counts.count(0)
    print(f"JavaScript libraries less a token: {single} of {invalid} invalid ones have one error")
    return single >= 0.9 * invalid


def checks(programs: Path, scratch: Path, tally: Tally, cases: Cases) -> Iterator[bool]:
    suite = corpus.npm("test262-parser-tests", "0.0.5")
    yield tally("JavaScript cases", case_verdicts(scratch, cases))
    valid = sorted((suite / "pass").iterdir())
    yield tally("test262 pass", ((it.name, not error_count(programs, it)) for it in valid))
    yield tally("test262 pass-explicit, but for UNLIKE_TWINS", twins(programs, suite))
    for part in ("fail", "early"):
        files = sorted(it for it in (suite / part).iterdir() if it.name != NEWER_UNICODE)
        title = f"test262 {part} ({len(files)} files, less those that need what is left out)"
        yield tally(title, verdicts(programs, files))

    main = corpus.javascript()
    others = [corpus.npm(name, version) / path for name, version, path in OTHER_LIBRARIES]
    libraries = ((it.name, not error_count(programs, it)) for it in main + others)
    yield tally("JavaScript libraries", libraries)
    yield tally("lodash, jQuery and acorn, damaged", damaged_verdicts(programs, main, scratch, 200))
    yield tally("Other libraries, damaged", damaged_verdicts(programs, others, scratch, 40))
    yield one_error(programs, main, scratch)
