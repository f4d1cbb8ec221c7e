fn main() -> std::process::ExitCode {
    // Once it has freed one large block, glibc keeps and reuses smaller ones instead of handing each
    // back to the kernel. That takes a tenth off building a table, and is harmless elsewhere.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(4 << 20)));
    lrdbg::run(std::env::args_os())
}
