//! What `errors` and `recover` promise holds for any grammar.

use tablature_tests::bnf::generate;
use tablature_tests::promises::Promises;
use tablature_tests::random::Random;

use crate::corpus;
use crate::harness::all_parsers;

#[test]
fn promises_hold_for_random_grammars() {
    let (mut random, mut promises) = (Random::new(7), Promises::default());
    for (sample, parser) in corpus::all().iter().zip(all_parsers()) {
        promises.grammar.clone_from(&sample.bnf.source);
        let texts = [(); 24].map(|()| sample.bnf.text(&generate::input(&mut random, &sample.bnf)));
        // Precedence can leave a grammar without any valid text, and so without a value.
        let has_values = texts.iter().any(|text| (parser.ways.parse)(text).is_ok());
        for text in texts {
            promises.of_any_text(&parser.ways, &text);
            promises.of_advice(&parser.ways, &text);
            // No token has a payload, so none needs a placeholder.
            if has_values {
                promises.of_placeholders(&parser.ways, &text);
            }
            if (parser.ways.parse)(&text).is_ok() {
                for (end, _) in text.match_indices(' ') {
                    promises.of_a_cut_between_tokens(&parser.ways, &text[..end]);
                    promises.of_placeholders(&parser.ways, &text[..end]);
                }
            }
        }
    }
    promises.assert_kept();
}
