fn main() -> std::process::ExitCode {
    cargo_tablature::run(std::env::args_os().collect())
}
