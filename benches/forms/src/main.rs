//! Writes the forms into a directory, for the rows that time builds.

fn main() {
    forms::write_all(std::env::args_os().nth(1).expect("a directory").as_ref());
}
