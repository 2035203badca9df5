use bumpalo::Bump;
use tablature_examples::minijava::{check_names, parse};

use crate::{LONG, culprits};

const MAIN: &str =
    "class Main { public static void main(String[] args) { System.out.println(1); } }";

/// The errors of a program with these classes. Each must point at the name that it quotes.
fn errors(classes: &str) -> Vec<String> {
    let (source, arena) = (format!("{MAIN}\n{classes}"), Bump::new());
    let errors = check_names(parse(&source, &arena).unwrap());
    assert!(
        errors.iter().all(|error| error.message.ends_with(&format!("`{}`", &source[error.span])))
    );
    errors.into_iter().map(|error| error.message).collect()
}

#[test]
fn inner_scopes_hide_outer_ones() {
    let classes = "
        class B extends A { int x; public int f(A x) { int main; main = y; return x.g().f(x); } }
        class A { int x; int y; public B g() { int[] y; y[0] = y.length; return new B(); } }";
    assert_eq!(errors(classes), [""; 0]);
}

#[test]
fn undeclared_names_are_reported_in_order() {
    let classes = "class A extends P {
        Q q;
        public R f(S s) { int local; while (a) if (!b) c[d] = 1; else {} return new T().f(e); }
        public A g() { return this.g().h(local); }
    }";
    let expected = [
        "class `P`",
        "class `Q`",
        "class `R`",
        "class `S`",
        "variable `a`",
        "variable `b`",
        "variable `c`",
        "variable `d`",
        "class `T`",
        "variable `e`",
        "method `h`",
        "variable `local`",
    ];
    assert_eq!(errors(classes), expected.map(|name| format!("undeclared {name}")));
}

#[test]
fn duplicate_names_are_reported() {
    let classes = "class Main {
        int a; boolean a;
        public int f(int p, int p, int q) { int q; return a; }
        public int f() { return 0; }
    }";
    let expected = ["class `Main`", "field `a`", "variable `p`", "variable `q`", "method `f`"];
    assert_eq!(errors(classes), expected.map(|name| format!("duplicate {name}")));
}

#[test]
fn inheritance_has_an_end() {
    let circle = "class A extends A { public int f() { return x; } }";
    assert_eq!(errors(circle), ["cyclic inheritance from class `A`", "undeclared variable `x`"]);

    let chain: String = (1..=257).map(|n| format!("class C{n} extends C{} {{}}", n - 1)).collect();
    assert_eq!(
        errors(&format!("class C0 {{}} {chain}")),
        ["over 256 ancestors through class `C256`"]
    );
}

#[test]
fn syntax_errors_are_all_reported() {
    let source = format!("{MAIN} class A {{ int x public int f() {{ x = (1; return x; }} }}");
    assert_eq!(culprits(&source, &parse(&source, &Bump::new()).unwrap_err()), ["public", ";"]);
}

#[test]
fn long_chains_cannot_overflow_the_stack() {
    let value = format!("x + this{}{}", ".f()".repeat(LONG), " + 1".repeat(LONG));
    assert_eq!(
        errors(&format!("class A {{ public A f() {{ return {value}; }} }}")),
        ["undeclared variable `x`"]
    );
}
