#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| _ = tablature_fuzz_checks::grammar(input));
