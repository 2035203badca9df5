//! The lexer's tokens and modes. `assets/lexer.js` draws the automata.

use serde_json::{Value, json};
use tablature_automata::lex::pattern::Case;
use tablature_codegen::lexer::{Declaration, Lexer, ModeChange, Rule};

use super::automata::Dfa;
use super::data::Data;
use super::markup::{Name, escape};
use super::{View, badge, names};

pub fn view(lexer: &Lexer, data: &mut Data) -> View {
    let declaration = &lexer.declaration;
    if let Some(built) = &lexer.built {
        let dfa = Dfa::new(declaration, &built.automaton);
        let states =
            dfa.states.iter().map(|state| json!({"accepts": state.accepts, "edges": state.edges}));
        data.insert("dfa", states.collect::<Value>());
        data.insert("modes", dfa.starts);
    }
    let mut index = vec![Name { target: Some("tokens".to_owned()), ..names::other("Tokens") }];
    let mut content = tokens(lexer, data);
    for (id, mode) in declaration.modes.iter().enumerate() {
        let name = Name {
            target: Some(format!("mode-{id}")),
            ..names::other(format!("Mode {}", mode.name))
        };
        let parent =
            mode.extends.map(|parent| format!(", extending {}", declaration.modes[parent].name));
        content += &format!(
            "<section class=\"card\" id=\"mode-{id}\"><header><h2>{}</h2><span class=\"faint\">\
             The minimal DFA. Choose a state to see all its edges.</span></header><div class=\"explorer\"></div></section>",
            escape(&(name.text.clone() + &parent.unwrap_or_default()))
        );
        data.add_to_index(&name, "lexer".to_owned());
        index.push(name);
    }
    View::new("lexer", "Lexer", index.into_iter(), content)
}

fn tokens(lexer: &Lexer, data: &mut Data) -> String {
    let declaration = &lexer.declaration;
    let patterns = |kind: Option<usize>| -> String {
        declaration
            .rules
            .iter()
            .filter(|rule| rule.kind == kind)
            .map(|rule| pattern(rule, declaration))
            .collect()
    };
    let mut rows = String::new();
    for definition in &declaration.definitions {
        let (name, text) = (escape(&definition.name), escape(&definition.text.shown()));
        rows += &format!("<tr><td><code>(?&amp;{name})</code><td><code>{text}</code><td>");
    }
    if !patterns(None).is_empty() {
        rows += &format!("<tr><td class=\"faint\">skipped<td>{}<td>", patterns(None));
    }
    for (kind, word) in lexer.vocabulary.words.iter().enumerate() {
        let name = names::token(word);
        data.add_to_index(&name, format!("token {}", word.variant));
        let external = if declaration.variants[kind].external.is_some() {
            badge("plain", "external")
        } else {
            String::new()
        };
        let sample =
            word.sample.as_deref().filter(|_| word.literals.is_empty()).unwrap_or_default();
        rows += &format!(
            "<tr id=\"token-{0}\"><td><code>{0}</code><td>{1}{external}<td><code>{2}</code>",
            escape(&word.variant),
            patterns(Some(kind)),
            escape(sample)
        );
    }
    format!(
        "<section class=\"card\" id=\"tokens\"><header><h2>The tokens of <code>{}</code></h2></header>\
         <table class=\"ruled\"><tr><th>Name<th>Patterns<th>Shortest text{rows}</table></section>",
        escape(&declaration.name.to_string())
    )
}

fn pattern(rule: &Rule, declaration: &Declaration) -> String {
    let mode = |mode: usize| declaration.modes[mode].name.to_string();
    let mut options = Vec::new();
    if rule.modes != [0] {
        options.push(format!(
            "in {}",
            rule.modes.iter().copied().map(mode).collect::<Vec<_>>().join(", ")
        ));
    }
    options.extend(rule.change.map(|change| match change {
        ModeChange::Push(target) => format!("push {}", mode(target)),
        ModeChange::Switch(target) => format!("switch to {}", mode(target)),
        ModeChange::Pop => "pop".to_owned(),
    }));
    for (what, text) in [
        ("followed by", &rule.followed_by),
        ("not followed by", &rule.not_followed_by),
        ("except", &rule.except),
    ] {
        options.extend(text.as_ref().map(|text| format!("{what} {}", text.shown())));
    }
    options.extend((rule.case != Case::Exact).then(|| "any case".to_owned()));
    options.extend(rule.callback.as_ref().map(|_| "callback".to_owned()));
    let badges: Vec<String> = options.iter().map(|option| badge("plain", option)).collect();
    let class = if rule.is_literal { "literal" } else { "regex" };
    format!(
        "<div class=\"symbols\"><code class=\"{class}\">{}</code> {}</div>",
        escape(&rule.text.shown()),
        badges.join(" ")
    )
}
