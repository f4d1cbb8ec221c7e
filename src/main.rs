fn main() -> std::process::ExitCode {
    lrdbg::run(std::env::args_os())
}
