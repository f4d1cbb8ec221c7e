//! Keeps the memory of the screen and of the language server near to what they use.
//!
//! glibc gives threads heaps of their own, and each heap stays as large as it has ever been. These two run for hours
//! and start searches at every change, so they would come to hold two or three times the memory that they use. Safe
//! code can only say otherwise in the environment, which glibc reads at the start.

/// Starts the program again with one heap. Nothing may have been read or printed yet. If that fails, or is not
/// needed, the program goes on.
pub(super) fn restart_with_one_heap() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        use std::os::unix::process::CommandExt;
        use std::{env, process};

        const MOST_HEAPS: &str = "MALLOC_ARENA_MAX";
        // A block from this size on goes back to the system when it is freed. Left alone, glibc raises the size.
        const LARGE_BLOCK: (&str, &str) = ("MALLOC_MMAP_THRESHOLD_", "65536");
        let mut arguments = env::args_os();
        if env::var_os(MOST_HEAPS).is_none()
            && let (Ok(program), Some(name)) = (env::current_exe(), arguments.next())
        {
            let _ = process::Command::new(program)
                .arg0(name)
                .args(arguments)
                .envs([(MOST_HEAPS, "1"), LARGE_BLOCK])
                .exec();
        }
    }
}
