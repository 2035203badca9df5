tablature::grammar! {
    pub parser Numbers;
    token Number(u32) = r"[0-9]";

    pub rule all -> Vec<_> { Number* }
}

fn main() {
    let _ = Numbers::all().parse("12");
}
