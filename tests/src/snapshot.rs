//! Expected output that is kept in files.

/// Compares `actual` with a file under `tests/`. With `SNAPSHOTS=overwrite`, writes that file.
#[track_caller]
pub fn assert_snapshot(name: &str, actual: &str) {
    let path = format!("{}/tests/{name}", env!("CARGO_MANIFEST_DIR"));
    if std::env::var("SNAPSHOTS").is_ok_and(|value| value == "overwrite") {
        std::fs::write(&path, actual).unwrap();
    }
    let expected = std::fs::read_to_string(&path).unwrap();
    let difference =
        actual.lines().zip(expected.lines()).find(|(actual, expected)| actual != expected);
    assert!(actual == expected, "{path} differs: {difference:?}");
}
