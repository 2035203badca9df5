//! The cases of `cases/lexer.json`.

use serde_json::Value;

use crate::support::{Interpreted, Item};

#[test]
fn every_case_passes() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../../cases/lexer.json")).unwrap();
    assert!(cases.len() >= 32);
    for case in cases {
        let id = &case["id"];
        match Interpreted::try_new(&declaration(&case)) {
            Err(errors) => {
                assert!(case["refused"] == true && errors.len() == 1, "{id}: {errors:?}")
            }
            Ok(lexer) => {
                for run in case["runs"].as_array().unwrap_or_else(|| panic!("{id} must be refused"))
                {
                    let expected: Vec<Item> =
                        serde_json::from_value(run["tokens"].clone()).unwrap();
                    let input = run["input"].as_str().unwrap();
                    assert_eq!(lexer.items(input), expected, "{id} on {input:?}");
                }
            }
        }
    }
}

fn declaration(case: &Value) -> String {
    let entries = |key: &str| case[key].as_object().into_iter().flatten();
    let mut header = String::from("#[lexer]");
    for (name, pattern) in entries("define") {
        header += &format!("#[define({name} = {:?})]", pattern.as_str().unwrap());
    }
    for (name, parent) in entries("modes") {
        let extends = parent.as_str().map(|parent| format!(", extends = {parent}"));
        header += &format!("#[mode({name}{})]", extends.unwrap_or_default());
    }
    let mut variants = String::new();
    for rules in case["rules"].as_array().unwrap().chunk_by(|a, b| a["name"] == b["name"]) {
        let attributes: String = rules.iter().map(attribute).collect();
        match rules[0]["name"].as_str() {
            Some(name) => variants += &format!("{attributes} {name},"),
            None => header += &attributes,
        }
    }
    format!("{header} enum Token {{ {variants} }}")
}

fn attribute(rule: &Value) -> String {
    let (mut head, mut options) = (String::new(), String::new());
    for (key, value) in rule.as_object().unwrap() {
        match (key.as_str(), value.as_str()) {
            ("name", _) => {}
            ("skip" | "token" | "regex", Some(text)) => head = format!("{key}({text:?}"),
            ("mode" | "push" | "switch", _) => {
                options += &format!(", {key} = {}", value.to_string().replace('"', ""));
            }
            (_, Some(text)) => options += &format!(", {key} = {text:?}"),
            (_, None) => options += &format!(", {key}"),
        }
    }
    format!("#[{head}{options})]")
}
