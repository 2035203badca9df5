//! `Report`, through which all errors are rendered, and `Lines`.

mod errors;
mod labels;
mod lines;
mod places;
mod texts;
mod words;
