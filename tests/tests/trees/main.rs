//! `#[tree]`, through the public API.

#![forbid(unsafe_code)]

#[macro_use]
mod support;

mod broken;
mod calculator;
#[allow(dead_code)]
#[path = "../grammar/declared.rs"]
mod declared;
mod deep;
mod direct;
mod inline;
mod layout;
mod lexing;
mod lua;
mod mistakes;
mod navigation;
mod printing;
mod readings;
mod rewrites;
mod running;
mod shape;
mod trivia;
mod views;
