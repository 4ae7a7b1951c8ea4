fn main() -> std::process::ExitCode {
    fieldlens::run()
}
