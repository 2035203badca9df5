#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    tablature_fuzz_checks::trees(input);
});
