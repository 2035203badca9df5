//! Parsers written by hand on logos. They keep no spans and do not limit their depth.

macro_rules! parser {
    ($language:ident, $form:ident, ($($cursor:literal)?)) => {
        $(include!($cursor);)?
        include!(concat!("../../../languages/", stringify!($language), "/handwritten.rs"));
    };
}

macro_rules! tree {
    ($language:ident, $form:ident, ()) => {
        as_str!();
        include!("../../../languages/json/tree_handwritten.rs");
    };
}

forms!(json: Sum, json, parser!());
forms!(layered: Sum, layered, parser!("../../../languages/cursor.rs"));
forms!(lua: Sum, lua, parser!("../../../languages/cursor.rs"));
forms!(json_tree: Tree, json, tree!());
