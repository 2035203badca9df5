//! Any text gives a sound tree, under context, forks and layout alike.

use tablature::tree::{Language, Node, Tree};
use tablature::{ParseError, grammar};
use tablature_tests::trees::{check, check_method};

use crate::streams::languages::{Line, Token};

grammar! {
    #[tree(Kind)]
    parser Script for Token;

    precedence { left "<" ">"; left ">>"; left "/"; }
    flags Literal = true;
    relex "/" => Operand;
    insert Implied before line_break | "}" | end;
    split ">>" => ">" ">";
    fallback "let" => Name;
    #[fork] fallback "union" => Name;

    pub rule program { Program = statements:statement* }

    rule stop { ";", Implied }
    rule statement as Statement {
        Binding = "let" same_line name:Name ("=" value:expr)? stop,
        Choice = "union" "(" test:expr[-Literal] "{" statements:statement* "}" ")",
        Block = "{" statements:statement* "}",
        Broken = "{" "!" error "}",
        Evaluation = !"{" value:expr stop,
    }
    rule ty { Type = name:Name ("<" inner:ty ">")? }
    rule expr as Expr {
        Binary = left:expr op:("<" | ">" | ">>" | "/") right:expr,
        #[fork(shift)] Variable = name:Name,
        Call = name:Name "<" ty:ty ">" "(" arguments:list0_trailing<expr[+Literal], ";"> ")",
        Macro = name:Name adjacent "!",
        #[when(Literal)] Object = "{" "=" "}",
        Atom = value:(Number | Regex),
        Text = "`" words:Words? "`",
        "(" expr[+Literal] ")",
    }
}

grammar! {
    #[tree(OutlineKind)]
    #[tables(glr)]
    parser Outline for Line;

    pub rule program { Document = lines:line* }

    rule line { Entries = entries:entry+ (":" Eol Indent lines:line+ Dedent | Eol) }
    // Only the token after a name tells whether it begins an entry.
    rule entry { Entry = key:Name ".." values:value+ }
    rule value { Name, "(" pair ")" }
    // Three names in brackets read in two ways.
    rule pair { Pair = left:pair right:pair, value }
}

/// The input is a text for either grammar.
pub fn trees(input: &[u8]) -> bool {
    let source = &*String::from_utf8_lossy(input);
    let script = Script::program().tree(source);
    check(&script, &Script::program().errors(source));
    check_errors(&script, Script::program().parse(source));
    script.root().descendants().for_each(check_script_views);

    let outline = Outline::program().tree(source);
    check(&outline, &Outline::program().errors(source));
    check_errors(&outline, Outline::program().parse(source));
    outline.root().descendants().for_each(check_outline_views);
    script.errors().is_empty() || outline.errors().is_empty()
}

fn check_errors<G: Language<Source = str>>(tree: &Tree<G>, plain: Result<(), ParseError<G>>) {
    assert_eq!(plain.is_ok(), tree.errors().is_empty(), "{plain:?} for {tree:?}");
    let edits = tree.errors().iter().flat_map(ParseError::edits);
    tree.rewrite(edits.map(|edit| (edit.span(), edit.text().unwrap_or("").to_owned()))).unwrap();
}

/// Defines a function that holds each method of a node's view to a search for its label.
macro_rules! views {
    ($name:ident, $parser:ty: $($view:ident($($label:ident)*))*) => {
        fn $name(node: Node<'_, $parser>) {
            $(if let Some(view) = node.cast::<$view>() {
                $(check_method(node, stringify!($label), &view.$label());)*
            })*
        }
    };
}

views! { check_script_views, Script:
    Program(statements) Binding(name value) Choice(test statements) Block(statements) Evaluation(value)
    Type(name inner) Binary(left op right) Variable(name) Call(name ty arguments) Macro(name)
    Atom(value) Text(words)
}

views! { check_outline_views, Outline:
    Document(lines) Entries(entries lines) Entry(key values) Pair(left right)
}
