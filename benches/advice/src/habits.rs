//! What people get wrong in each language.

pub struct Habits {
    /// An operator, and what is written for it, by a slip or as in another language.
    pub operators: &'static [(&'static str, &'static str)],
    pub closers: &'static [&'static str],
    /// What ends a line, and is forgotten there.
    pub terminators: &'static [&'static str],
}

pub const LUA: Habits = Habits {
    operators: &[
        ("==", "="),
        ("=", "=="),
        ("==", "==="),
        (">=", "=>"),
        ("<=", "=<"),
        ("~=", "!="),
        ("~=", "<>"),
        ("and", "&&"),
        ("or", "||"),
    ],
    closers: &[")", "]", "}", "end"],
    terminators: &[",", ";", "then", "do"],
};

pub const C: Habits = Habits {
    operators: &[
        ("==", "="),
        ("=", "=="),
        ("==", "==="),
        (">=", "=>"),
        ("<=", "=<"),
        ("!=", "~="),
        ("!=", "<>"),
        ("->", "=>"),
    ],
    closers: &[")", "]", "}"],
    terminators: &[",", ";"],
};

pub const JSON: Habits = Habits {
    operators: &[(":", "="), (":", "=>"), (",", ";")],
    closers: &["]", "}"],
    terminators: &[","],
};
