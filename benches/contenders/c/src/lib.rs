//! The benchmark's languages in re2c, flex and Bison.

macro_rules! contenders {
    ($($language:ident { $($tool:ident),* })*) => {$(
        pub mod $language {$(
            pub fn $tool(document: &mut support::Document) -> Option<u64> {
                unsafe extern "C" {
                    #[link_name = concat!(stringify!($language), "_", stringify!($tool))]
                    fn run(text: *mut u8, length: usize, sum: &mut u64) -> std::ffi::c_int;
                }
                let (text, mut sum) = (document.padded(), 0);
                // SAFETY: the text ends in two NULs, and only one thread ever runs a scanner. flex
                // puts a NUL after each token and takes it away at the next; after an error it may
                // leave one, but the benchmark then ends without reading the text again.
                let is_valid = unsafe { run(text.as_mut_ptr(), text.len(), &mut sum) } != 0;
                is_valid.then_some(sum)
            }
        )*}
    )*};
}

contenders! {
    c { re2c, flex }
    json { re2c, flex, bison }
    layered { re2c, flex, bison }
    lua { re2c, flex, bison }
}
