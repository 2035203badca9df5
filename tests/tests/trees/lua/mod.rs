//! The Lua example, which also stands for `bytes`.

#[allow(dead_code)]
#[path = "../../../../examples/src/lua/literal.rs"]
mod literal;
#[path = "../../../../examples/src/lua/token.rs"]
mod token;
#[path = "../../../../examples/src/lua/tree.rs"]
mod tree;

use tablature::tree::Tree;

use self::token::Token;
use self::tree::*;
use crate::support::damaged;

type Node<'t> = tablature::tree::Node<'t, LuaTree>;
type Children<'t, T> = tablature::tree::Children<'t, LuaTree, T>;

/// Calls every method of every node, at the type that is written, and counts the calls.
macro_rules! call_all {
    ($tree:expr; $($view:ident { $($method:ident: $type:ty),* })*) => {{
        let mut calls = 0;
        for node in $tree.root().descendants() {$(
            if let Some(view) = node.cast::<$view>() {$(
                let given: $type = view.$method();
                tablature_tests::trees::check_method(node, stringify!($method), &given);
                calls += 1;
            )*}
        )*}
        calls
    }};
}

fn call_all(tree: &Tree<LuaTree>) -> usize {
    call_all! { tree;
        Chunk { body: Block }
        Block { stats: Children<Stat> }
        ReturnStat { values: Children<Expr> }
        AssignStat { targets: Children<Expr>, values: Children<Expr> }
        CallStat { call: Call }
        LabelStat { name: Node }
        GotoStat { name: Node }
        DoStat { body: Block }
        WhileStat { cond: Expr, body: Block }
        RepeatStat { body: Block, cond: Expr }
        IfStat { branches: Children<Branch>, otherwise: Option<Block> }
        ForStat { name: Node, from: Expr, to: Expr, step: Option<Expr>, body: Block }
        ForInStat { names: Children<Node>, values: Children<Expr>, body: Block }
        FunctionStat { path: Children<Node>, method: Option<Node>, function: Body }
        LocalFunctionStat { name: Node, function: Body }
        LocalStat { names: Children<LocalName>, values: Children<Expr> }
        Branch { cond: Expr, body: Block }
        LocalName { name: Node, attribute: Option<Node> }
        Literal { value: Node }
        Lambda { function: Body }
        Binary { l: Expr, op: Node, r: Expr }
        Unary { op: Node, r: Expr }
        Paren { inner: Expr }
        Variable { name: Node }
        Index { table: Expr, key: Expr }
        Member { table: Expr, name: Node }
        Call { callee: Expr, method: Option<Node>, arguments: Arguments }
        Arguments { values: Children<Expr> }
        Table { fields: Children<Field> }
        Keyed { key: Expr, value: Expr }
        Named { name: Node, value: Expr }
        Positional { value: Expr }
        Body { dots: Option<Node>, names: Children<Node>, body: Block }
    }
}

const PROGRAM: &str = "\
local a <const>, b = { [1] = 2, c = 'd'; -e }, function (...) end -- f
::g:: goto g ; do break end
while a do a.h, a[1] = (b), 2 ^ 3 end
repeat a:i 'j' until nil --[[ k ]]
if a then elseif b then else end
for l = 1, 2, 3 do end for m, n in a do end
function a.o:p(q, ...) return q, [[r]]; end
local function s() end
";

/// The matches fail to compile unless the enums have just these variants.
macro_rules! count_variants {
    ($tree:expr, $enum:ident: $($variant:ident)*) => {{
        let views = $tree.root().descendants().filter_map(Node::cast::<$enum>);
        let kinds = views.map(|view| match view { $($enum::$variant(it) => (it.kind(), Kind::$variant),)* });
        std::collections::BTreeSet::from_iter(kinds.filter(|it| it.0 == it.1)).len()
    }};
}

#[test]
fn the_enums_have_a_variant_for_each_kind_that_their_rules_give() {
    let tree = checked!(LuaTree::chunk(), PROGRAM.as_bytes());
    assert_eq!(tree.errors().len(), 0);
    let stats = count_variants!(tree, Stat: ReturnStat EmptyStat AssignStat CallStat LabelStat BreakStat
        GotoStat DoStat WhileStat RepeatStat IfStat ForStat ForInStat FunctionStat LocalFunctionStat LocalStat);
    let exprs = count_variants!(tree, Expr: Literal Lambda Binary Unary Paren Variable Index Member Call Table);
    assert_eq!((stats, exprs, count_variants!(tree, Field: Keyed Named Positional)), (16, 10, 3));
}

#[test]
fn every_method_gives_its_labelled_children_on_damaged_text() {
    for text in damaged(PROGRAM).iter().step_by(5) {
        assert!(call_all(&checked!(LuaTree::chunk(), text.as_bytes())) >= 2);
    }
}

#[test]
fn bytes_need_not_be_text() {
    let tree = checked!(LuaTree::chunk(), b"a = '\xff' --\xfe\n\xfd");
    let string = tree.covering(4..7);
    assert_eq!((string.text(), string.to_string().as_str()), (&b"'\xff'"[..], r#""'\xff'""#));
    assert_eq!(tree.rewrite([(string.span(), b"\x80")]).unwrap(), b"a = \x80 --\xfe\n\xfd");
}

#[test]
#[cfg(target_pointer_width = "64")]
#[ignore = "it takes 4 GiB of memory"]
fn a_source_of_4_gib_gets_one_error() {
    let tree = LuaTree::chunk().tree(&vec![0; 1 << 32]);
    let [error] = tree.errors() else { panic!("{:?}", tree.errors()) };
    assert_eq!(error.kind(), tablature::ErrorKind::TooLarge);
    assert!(error.to_string().contains("4 GiB"), "{error}");
    assert_eq!((tree.to_string().as_str(), tree.trivia().count()), ("(Chunk body: (Block))", 1));
}
