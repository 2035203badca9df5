//! Forks that stay open for the whole text.

use race::best_times;
use support::record;
use tablature::ErrorKind;

use crate::heap::usage;
use crate::token::Token;

/// The most heap that any of these texts may need.
const MOST_BYTES: usize = 256 << 20;

// Each value counts the names that were read as expressions, which tells the readings apart.
tablature::grammar! {
    parser Hard<'s> for Token<'s>;

    precedence {
        right "=" "=>";
        left "<" ">";
    }

    pub rule expr -> usize {
        #[fork(shift)] Name => 1,
        Name "=" e:expr => e,
        Name "<" ty ">" "(" e:expr ")" => e,
        "(" items ")",
        "(" p:parameters ")" "=>" body:expr => p + body,
        l:expr "<" r:expr => l + r,
        l:expr ">" r:expr => l + r,
    }

    rule items -> usize { expr, a:items "," b:expr => a + b }
    rule parameters -> usize { parameter, a:parameters "," b:parameter => a + b }
    rule parameter -> usize { Name => 0, #[fork] Name "=" e:expr => e }
    rule ty { Name, Name "<" ty ">" }

    pub rule sum -> usize { Name => 1, #[fork(shift)] l:sum "+" r:sum => l + r }
}

fn count(text: &str) -> Option<usize> {
    Hard::expr().parse(text).ok()
}

/// Records the time and the heap of the last text, and its time over that of the first.
fn measure<T>(row: &str, texts: &[String], job: impl Fn(&str) -> T) {
    let last = texts.len() - 1;
    let peak = usage(|| job(&texts[last])).peak;
    assert!(peak <= MOST_BYTES, "{row}: {peak} bytes of heap");
    let times = best_times(texts.len(), |index| job(&texts[index]));
    record(row, "time", times[last]);
    record(row, "growth", times[last] / times[0]);
    record(row, "peak", peak as f64);
}

pub fn comparisons(row: &str) {
    let texts = [10_000, 100_000].map(|names| {
        let text = vec!["a"; names].join("<");
        assert_eq!(count(&text), Some(names));
        text
    });
    measure(row, &texts, count);
}

pub fn list(row: &str) {
    let texts = [10_000, 100_000].map(|names| {
        let tuple = format!("({})", vec!["a"; names].join(", "));
        let function = format!("{tuple} => a");
        assert_eq!([count(&tuple), count(&function)], [Some(names), Some(1)]);
        function
    });
    measure(row, &texts, count);
}

pub fn nested(row: &str) {
    let texts = [4, 40].map(|levels| {
        let text = format!("{}a{}", "(a, b = ".repeat(levels), ") => a".repeat(levels));
        assert_eq!(count(&text), Some(levels + 1));
        text
    });
    measure(row, &texts, count);
}

pub fn ambiguous(row: &str) {
    let job = |text: &str| Hard::sum().parse(text).map_err(|error| error.kind());
    assert_eq!(job("a+a+a+a"), Ok(4));
    let texts = [10_000, 100_000].map(|names| {
        let text = vec!["a"; names].join("+");
        assert_eq!(job(&text), Err(ErrorKind::TooDeep));
        text
    });
    measure(row, &texts, job);
}
