//! Parsers written by hand on logos. They keep no spans and do not limit their depth.

include!("../../logos/src/tokens.rs");

pub mod json {
    use support::mix;

    include!("../../../languages/json/tokens.rs");
    include!("../../../languages/json/handwritten.rs");
}

pub mod layered {
    include!("../../../languages/layered/tokens.rs");
    include!("cursor.rs");
    include!("../../../languages/layered/handwritten.rs");
}

pub mod lua {
    include!("../../../languages/lua/tokens.rs");
    include!("cursor.rs");
    include!("../../../languages/lua/handwritten.rs");
}
