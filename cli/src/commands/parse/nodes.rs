//! The tree of a `#[tree]` grammar, as an s-expression or as JSON.

use std::io::{self, Write};

use serde_json::json;
use tablature_codegen::grammar::Model;
use tablature_codegen::grammar::tree::Schema;
use tablature_core::__private::command::{Blueprint, Flat, Printed};
use tablature_core::Span;

use crate::run::borrowed::with_blueprint;

pub fn write(
    flat: &Flat,
    (model, schema): (&Model, &Schema),
    text: &[u8],
    as_json: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    with_blueprint(model, schema, |blueprint| match as_json {
        true => write_json(flat, (blueprint, schema), text, out),
        false => {
            writeln!(out, "{:#}", Printed { flat, blueprint, text, index: 0, has_spans: false })
        }
    })
}

/// Written piece by piece, as a tree may be deeper than any stack.
fn write_json(
    flat: &Flat,
    (blueprint, schema): (&Blueprint<'_>, &Schema),
    text: &[u8],
    out: &mut dyn Write,
) -> io::Result<()> {
    let range = |span: Span| json!([span.start, span.end]);
    let text_of = |span: Span| json!(String::from_utf8_lossy(&text[span]));
    let mut ends = Vec::new();
    for index in 0..flat.count() {
        while ends.pop_if(|end| *end == index).is_some() {
            write!(out, "]}}")?;
        }
        let comma = if flat.parent(index).is_some_and(|it| it + 1 < index) { "," } else { "" };
        let label = json!(
            Some(blueprint.labels[usize::from(flat.label(index))]).filter(|it| !it.is_empty())
        );
        let (kind, span) = (json!(schema.kind_name(flat.kind(index))), flat.span(index));
        write!(out, r#"{comma}{{"kind":{kind},"label":{label},"span":{},"#, range(span))?;
        if flat.is_token(index) {
            write!(out, r#""text":{},"missing":{}}}"#, text_of(span), flat.is_missing(index))?;
        } else {
            write!(out, r#""children":["#)?;
            ends.push(flat.subtree(index).end);
        }
    }
    let trivia = flat.trivia(text.len()).filter(|it| it.kind.is_some() || it.is_skipped).map(|it| {
        let kind = it.kind.map(|kind| schema.kind_name(kind));
        json!({ "kind": kind, "span": range(it.span), "text": text_of(it.span), "skipped": it.is_skipped })
    });
    let trivia = json!(trivia.collect::<Vec<_>>());
    writeln!(out, r#"{}],"trivia":{trivia}}}"#, "]}".repeat(ends.len() - 1))
}
