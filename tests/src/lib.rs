//! Support shared by the test programs in `tests/`.

pub mod allocations;
pub mod bnf;
pub mod contextual;
pub mod damage;
pub mod promises;
pub mod random;
pub mod skip;
pub mod snapshot;
pub mod trees;

#[cfg(doctest)]
#[doc = include_str!("../../docs/lexer.md")]
struct LexerManual;

#[cfg(doctest)]
#[doc = include_str!("../../docs/conflicts.md")]
struct ConflictsManual;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/grammar.md")]
struct GrammarManual;

#[cfg(doctest)]
#[doc = include_str!("../../docs/context.md")]
struct ContextManual;

#[cfg(doctest)]
#[doc = include_str!("../../docs/errors.md")]
struct ErrorsManual;

#[cfg(doctest)]
#[doc = include_str!("../../docs/streams.md")]
struct StreamsManual;

#[cfg(doctest)]
#[doc = include_str!("../../docs/trees.md")]
struct TreesManual;

#[cfg(doctest)]
#[doc = include_str!("../../docs/reports.md")]
struct ReportsManual;

#[cfg(doctest)]
#[doc = include_str!("../../docs/tutorial.md")]
struct Tutorial;

#[cfg(doctest)]
#[doc = include_str!("../../docs/from-logos.md")]
struct FromLogos;

#[cfg(doctest)]
#[doc = include_str!("../../docs/from-lalrpop.md")]
struct FromLalrpop;

#[cfg(doctest)]
#[doc = include_str!("../../docs/from-bison.md")]
struct FromBison;
