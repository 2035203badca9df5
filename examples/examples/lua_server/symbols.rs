//! The outline: functions, local variables and the named fields of tables, each inside its owner.

use lsp_types::{DocumentSymbol, SymbolKind};
use tablature::Span;
use tablature::tree::{Enter, Leave, Node};
use tablature_examples::lua::tree::{AssignStat, Expr, Field, LocalStat, LuaTree, Stat};

use crate::document::{DEEPEST, Document};

/// A name that is declared. The symbols in `value` are its children.
struct Declaration<'t> {
    name: Span,
    kind: SymbolKind,
    whole: Span,
    value: Option<Node<'t, LuaTree>>,
}

impl<'t> Declaration<'t> {
    fn binding(name: Span, value: Option<Expr<'t>>, otherwise: SymbolKind) -> Self {
        let kind = match value {
            Some(Expr::Lambda(_)) => SymbolKind::FUNCTION,
            _ => otherwise,
        };
        let whole = Span::new(name.start, value.map_or(name.end, |it| it.span().end));
        Self { name, kind, whole, value: value.map(|it| *it) }
    }
}

fn declarations(node: Node<'_, LuaTree>) -> Vec<Declaration<'_>> {
    if let Some(Field::Named(it)) = node.cast() {
        return vec![Declaration::binding(it.name().span(), Some(it.value()), SymbolKind::FIELD)];
    }
    let (name, kind, body) = match node.cast() {
        Some(Stat::LocalStat(it)) => return locals(it),
        Some(Stat::AssignStat(it)) => return assigned_functions(it),
        Some(Stat::LocalFunctionStat(it)) => {
            (it.name().span(), SymbolKind::FUNCTION, it.function())
        }
        Some(Stat::FunctionStat(it)) => {
            let parts = it.path().chain(it.method()).map(Node::span);
            let name = parts.reduce(|all, part| Span::new(all.start, part.end)).unwrap_or_default();
            (name, it.method().map_or(SymbolKind::FUNCTION, |_| SymbolKind::METHOD), it.function())
        }
        _ => return Vec::new(),
    };
    vec![Declaration { name, kind, whole: node.span(), value: Some(*body) }]
}

fn locals(stat: LocalStat<'_>) -> Vec<Declaration<'_>> {
    let mut values = stat.values();
    let names = stat.names().map(|local| {
        let kind = local.attribute().map_or(SymbolKind::VARIABLE, |_| SymbolKind::CONSTANT);
        Declaration::binding(local.name().span(), values.next(), kind)
    });
    names.collect()
}

fn assigned_functions(stat: AssignStat<'_>) -> Vec<Declaration<'_>> {
    let pairs = stat.targets().zip(stat.values()).filter(|it| matches!(it.1, Expr::Lambda(_)));
    pairs
        .map(|(it, value)| Declaration::binding(it.span(), Some(value), SymbolKind::FUNCTION))
        .collect()
}

pub fn outline(document: &Document) -> Vec<DocumentSymbol> {
    // The symbols whose values are yet to come, with the next one last, and those whose values are open.
    let (mut waiting, mut open, mut top) = (Vec::new(), Vec::new(), Vec::new());
    let mut walk = document.tree.root().walk();
    while let Some(event) = walk.next() {
        match event {
            Enter(node) => {
                open.extend(waiting.pop_if(|(value, _)| *value == node));
                if open.len() >= DEEPEST {
                    walk.skip_children();
                    continue;
                }
                // A name that a repair put in has no text to show.
                for it in declarations(node).iter().rev().filter(|it| !it.name.is_empty()) {
                    match it.value {
                        Some(value) => waiting.push((value, symbol(document, it))),
                        None => siblings(&mut open, &mut top).push(symbol(document, it)),
                    }
                }
            }
            Leave(node) => {
                if let Some((_, mut done)) = open.pop_if(|(value, _)| *value == node) {
                    done.children.iter_mut().for_each(|children| sort(children));
                    siblings(&mut open, &mut top).push(done);
                }
            }
        }
    }
    sort(&mut top);
    top
}

fn siblings<'a, N>(
    open: &'a mut [(N, DocumentSymbol)],
    top: &'a mut Vec<DocumentSymbol>,
) -> &'a mut Vec<DocumentSymbol> {
    open.last_mut().map_or(top, |(_, owner)| owner.children.get_or_insert_default())
}

fn sort(symbols: &mut [DocumentSymbol]) {
    symbols.sort_by_key(|it| it.range.start);
}

#[expect(deprecated, reason = "the field `deprecated` cannot be left out")]
fn symbol(document: &Document, declaration: &Declaration) -> DocumentSymbol {
    DocumentSymbol {
        name: String::from_utf8_lossy(&document.tree.source()[declaration.name]).into(),
        detail: None,
        kind: declaration.kind,
        tags: None,
        deprecated: None,
        range: document.range(declaration.whole),
        selection_range: document.range(declaration.name),
        children: None,
    }
}
