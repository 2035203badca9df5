//! What a project with a parser of its own needs to move over, and what a first grammar can leave out.

mod foreign;
mod inferred;
mod left_out;
mod no_enum;
mod prefix;
