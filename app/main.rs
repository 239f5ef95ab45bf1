fn main() -> std::process::ExitCode {
    ringlight::cli::main()
}
