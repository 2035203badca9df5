//! The constants of the runtime's `Grammar` and `Compiled` traits.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use tablature_automata::grammar::{ProductionId, Symbol, TerminalId};

use super::{Emitter, Signature, number};
use crate::diagnostic::Diagnostic;
use crate::grammar::lower::{Holding, Origin};
use crate::grammar::pack::{Insertion, Messages, Program, Rewrite, Table};
use crate::grammar::resolve::{TermKind, ValueType};
use crate::grammar::types::UNIT;
use crate::vocabulary::Shape;

/// The size of the inline stack, unless `#[stack(n)]` gives one.
const STACK_BYTES: usize = 16 * 1024;

impl Emitter<'_> {
    /// The items that stand beside the impls, and those in each.
    pub(super) fn constants(&self) -> (TokenStream, [TokenStream; 2]) {
        let Self { model, program, signature: Signature { runtime, private, header, .. }, .. } =
            self;
        let mut statics = self.checks();
        let (plain, full_plain) = self.table(&program.plain, "PLAIN", &mut statics);
        let (fast, full_fast) = match &program.fast {
            Some(fast) => self.table(fast, "FAST", &mut statics),
            None => (quote!(Self::PLAIN), full_plain.clone()),
        };
        let (set, scratch) = (number(program.set_length()), number(program.scratch_length(model)));
        let alternatives = model.syntax.rules.iter().flat_map(|rule| &rule.alternatives);
        let asks_spans = alternatives
            .flat_map(|alternative| alternative.codes())
            .any(|(_, code)| !code.queries.is_empty());
        let extent =
            if asks_spans || header.error.is_some() { quote!(#runtime::Span) } else { quote!(()) };
        // One slot is always kept free.
        let slots = header.stack.map(|symbols| symbols + 1);
        let room = slots.map_or_else(
            || quote!(#STACK_BYTES, 2),
            |slots| {
                let largest = self.types.largest(self.signature);
                quote!(0, { #private::inline_slots::<#largest, #extent>(#slots) })
            },
        );
        let (heap_slots, shapes) = (slots.unwrap_or(0), self.shapes());

        let words = &model.vocabulary.words;
        let is_held = |terminal: TerminalId| self.types.of(Symbol::Terminal(terminal)) != UNIT;
        let holds_text = (0..words.len())
            .any(|kind| words[kind].shape == Shape::Text && is_held(TerminalId::new(kind)));
        let error = model.resolved.error_terminal();
        let holds_error = is_held(error);
        let literals = words.iter().map(|word| {
            match word.literals.first().and_then(|first| str::from_utf8(first).ok()) {
                Some(literal) => quote!(::core::option::Option::Some(#literal)),
                None => quote!(::core::option::Option::None),
            }
        });
        let productions = (0..model.lowered.recipes.len()).map(ProductionId::new);
        let productions = productions.map(|id| model.production_text(id));
        let word = program.messages.word.map(number);
        let word =
            word.map_or_else(|| quote!(None), |word| quote!(Some(#private::Terminal::new(#word))));
        let variants = words.iter().map(|word| &*word.variant).collect::<Vec<_>>().join(" ");
        let forked = if program.has_forks() { quote!(Present) } else { quote!(Absent) };
        let names = self.names();
        let names = quote! {
            type Set = [::core::primitive::u8; #set];
            const NAMES: &'static #private::Names<'static> = &#names;
            const LITERALS: &'static [::core::option::Option<&'static ::core::primitive::str>] = &[#(#literals),*];
            const WORD: ::core::option::Option<#private::Terminal> = ::core::option::Option::#word;
            const VARIANTS: &'static ::core::primitive::str = #variants;
            const PRODUCTIONS: &'static [&'static ::core::primitive::str] = &[#(#productions),*];
        };
        let tables = quote! {
            type Scratch = [::core::primitive::u16; #scratch];
            type Extent = #extent;
            type Forked = #private::#forked;
            type Room = #private::AtLeast<#room>;
            const PLAIN: &'static #private::Tables<'static> = #plain;
            const FAST: &'static #private::Tables<'static> = #fast;
            const FULL: [&'static #private::Tables<'static>; 2] = [#full_fast, #full_plain];
            const SHAPES: &'static [::core::primitive::u8] = #shapes;
            const HEAP_SLOTS: ::core::primitive::usize = #heap_slots;
            const HOLDS_TEXT: ::core::primitive::bool = #holds_text;
            const HOLDS_ERROR: ::core::primitive::bool = #holds_error;
        };
        (statics, [names, tables])
    }

    fn shapes(&self) -> Literal {
        let words = &self.model.vocabulary.words;
        Literal::byte_string(&words.iter().map(|word| word.shape as u8).collect::<Vec<_>>())
    }

    /// What only the compiler can check: that the lexer is the one seen, and that `Vec` exists if needed.
    fn checks(&self) -> TokenStream {
        let Self { model, signature: Signature { runtime, private, static_token, .. }, .. } = self;
        let shapes = self.shapes();
        let built = model.lowered.nonterminals.iter().find_map(|nonterminal| {
            match (&nonterminal.origin, &nonterminal.holding) {
                (Origin::List(list), Holding::Typed(ValueType::Vec(_))) => Some(*list),
                _ => None,
            }
        });
        let term =
            model.resolved.terms.iter().find(
                |term| matches!(term.kind, TermKind::List { list, .. } if Some(list) == built),
            );
        let error = term.map(|term| {
            let title = format!(
                "the value of `{}` is a `Vec`, which needs the `alloc` feature of tablature",
                term.text
            );
            Diagnostic::error(term.place, title)
                .help("turn the feature on, or fold the items in a left-recursive rule")
        });
        quote! {
            #private::Licence::check(#shapes, <#static_token as #runtime::Lex<'static>>::SHAPES);
            #private::without_alloc! { #error }
        }
    }

    /// The tables that `parse` needs, and the full ones.
    fn table(
        &self,
        Table { packed, predictions, brackets, kernel_starts, kernels, kernel_notes }: &Table,
        name: &str,
        statics: &mut TokenStream,
    ) -> (TokenStream, TokenStream) {
        let private = &self.signature.private;
        // A static has one copy in the program. The small arrays stay constants, for the optimiser to read.
        let mut large = |field: &str, bytes: &[u8]| {
            let (name, length, bytes) = (
                format_ident!("__TABLATURE_{name}_{field}"),
                number(bytes.len()),
                Literal::byte_string(bytes),
            );
            statics.extend(quote!(static #name: [::core::primitive::u8; #length] = *#bytes;));
            name
        };
        let (actions, rows) = (large("ACTIONS", &packed.actions), large("ROWS", &packed.rows));
        let (gotos, states) = (large("GOTOS", &packed.gotos), large("STATES", &packed.states));
        let (reductions, predictions) =
            (large("REDUCTIONS", &packed.reductions), large("PREDICTIONS", predictions));
        let (starts, goto_columns) =
            (Literal::byte_string(&packed.starts), Literal::byte_string(&packed.goto_columns));
        let (brackets, pairs) =
            (large("BRACKETS", brackets), Literal::byte_string(&self.program.pairs));
        let (first_state, terminals) = (number(packed.first_state), number(packed.terminals));
        let rewrites = self.program.rewrites.iter().map(|rewrite| self.rewrite(rewrite));
        let (gambles, lean) = (large("GAMBLES", &packed.gambles), format_ident!("{name}"));
        let (kernel_starts, kernels) =
            (large("KERNEL_STARTS", kernel_starts), large("KERNELS", kernels));
        // Only for its notes does a plain parse need the kernels.
        let notes = (!kernel_notes.is_empty()).then(|| {
            let notes = large("KERNEL_NOTES", kernel_notes);
            quote!(kernel_starts: &#kernel_starts, kernels: &#kernels, kernel_notes: &#notes,)
        });
        let Program { tests, insertions, .. } = self.program;
        let questions = (!packed.questions.is_empty()).then(|| {
            let (questions, tests) = (large("QUESTIONS", &packed.questions), tests.iter());
            let tests = tests.map(|[mask, value]| quote!([#mask, #value]));
            quote!(questions: &#questions, tests: &[#(#tests),*],)
        });
        let forks = self.program.has_forks().then(|| {
            let (starts, cells) = (large("FORK_STARTS", &packed.fork_starts), large("FORK_CELLS", &packed.fork_cells));
            let fallbacks = Literal::byte_string(&self.program.forked);
            quote!(forks: ::core::option::Option::Some(#private::Forks::new(&#starts, &#cells, #fallbacks)),)
        });
        let insertions = (!insertions.is_empty()).then(|| {
            let insertions = insertions.iter().map(|it| self.insertion(it));
            quote!(insertions: &[#(#insertions),*],)
        });
        let tables = quote! {
            &#private::Tables {
                first_state: #first_state,
                terminals: #terminals,
                starts: #starts,
                actions: &#actions,
                rows: &#rows,
                goto_columns: #goto_columns,
                gotos: &#gotos,
                reductions: &#reductions,
                states: &#states,
                predictions: &#predictions,
                rewrites: &[#(#rewrites),*],
                brackets: &#brackets,
                pairs: #pairs,
                #notes
                #questions
                #insertions
                #forks
                ..#private::Tables::EMPTY
            }
        };
        let full = quote! {
            &#private::Tables { gambles: &#gambles, kernel_starts: &#kernel_starts, kernels: &#kernels, ..*Self::#lean }
        };
        (tables, full)
    }

    fn insertion(
        &self,
        Insertion { terminal, follows_break, before, is_hidden }: &Insertion,
    ) -> TokenStream {
        let (private, before) = (&self.signature.private, Literal::byte_string(before));
        quote! {
            #private::Insertion {
                terminal: #private::Terminal::new(#terminal),
                follows_break: #follows_break,
                before: #before,
                is_hidden: #is_hidden,
            }
        }
    }

    fn rewrite(&self, rewrite: &Rewrite) -> TokenStream {
        let private = &self.signature.private;
        let id = |ty: TokenStream, index: u16| {
            let index = number(index.into());
            quote!(#private::#ty::new(#index))
        };
        let conversion = |&(target, operation): &(u16, u16)| {
            let (target, operation) = (id(quote!(Terminal), target), id(quote!(Entry), operation));
            quote!(#private::Conversion { target: #target, operation: #operation })
        };
        match rewrite {
            Rewrite::None => quote!(#private::Rewrite::None),
            Rewrite::Fallback(to, may_fail) => {
                let to = conversion(to);
                quote!(#private::Rewrite::Fallback(#to, #may_fail))
            }
            Rewrite::Split(parts) => {
                let parts = parts.iter().map(|&(terminal, share)| {
                    let terminal = id(quote!(Terminal), terminal);
                    quote!(#private::Part { terminal: #terminal, share: #share })
                });
                quote!(#private::Rewrite::Split(&[#(#parts),*]))
            }
            Rewrite::Relex(modes) => {
                let modes = modes.iter().map(|(mode, kinds)| {
                    let kinds = Literal::byte_string(kinds);
                    quote!((#mode, #kinds))
                });
                quote!(#private::Rewrite::Relex(&[#(#modes),*]))
            }
            Rewrite::Guards(operation, conversions) => {
                let (operation, conversions) =
                    (id(quote!(Entry), *operation), conversions.iter().map(conversion));
                quote!(#private::Rewrite::Guards(#operation, &[#(#conversions),*]))
            }
        }
    }

    fn names(&self) -> TokenStream {
        let (private, Messages { terminals, closers, rules, notes, .. }) =
            (&self.signature.private, &self.program.messages);
        let closers = Literal::byte_string(closers);
        let rules = rules.iter().map(|(name, first)| {
            let first = Literal::byte_string(first);
            quote!(#private::NamedRule { name: #name, first: #first })
        });
        quote!(#private::Names { terminals: &[#(#terminals),*], closers: #closers, rules: &[#(#rules),*], notes: &[#(#notes),*] })
    }
}

pub(super) fn stub_constants(Signature { private, .. }: &Signature) -> [TokenStream; 2] {
    let names = quote! {
        type Set = [::core::primitive::u8; 0];
        const NAMES: &'static #private::Names<'static> = &#private::Names { terminals: &[], closers: &[], rules: &[], notes: &[] };
        const LITERALS: &'static [::core::option::Option<&'static ::core::primitive::str>] = &[];
        const WORD: ::core::option::Option<#private::Terminal> = ::core::option::Option::None;
        const VARIANTS: &'static ::core::primitive::str = "";
        const PRODUCTIONS: &'static [&'static ::core::primitive::str] = &[];
    };
    let tables = quote! {
        type Scratch = [::core::primitive::u16; 0];
        type Extent = ();
        type Forked = #private::Absent;
        type Room = #private::AtLeast<0, 1>;
        const PLAIN: &'static #private::Tables<'static> = &#private::Tables::EMPTY;
        const FAST: &'static #private::Tables<'static> = Self::PLAIN;
        const FULL: [&'static #private::Tables<'static>; 2] = [Self::PLAIN; 2];
        const SHAPES: &'static [::core::primitive::u8] = &[];
        const HEAP_SLOTS: ::core::primitive::usize = 0;
        const HOLDS_TEXT: ::core::primitive::bool = false;
        const HOLDS_ERROR: ::core::primitive::bool = false;
    };
    [names, tables]
}
