//! Times the real program, beside Bison where that is installed. See docs/figures.md.
//!
//! `cargo bench -- [--patience SECONDS] [GRAMMAR...]`

mod commands;
mod generated;
mod screen;
#[path = "../../tests/support/mod.rs"]
mod support;

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use clap::Parser;

#[derive(Parser)]
struct Arguments {
    /// With none, it makes its own at one and ten times the size
    grammars: Vec<PathBuf>,
    /// How many seconds to wait for Bison
    #[arg(long, default_value_t = 20)]
    patience: u64,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

fn milliseconds(time: Duration) -> String {
    format!("{:.1} ms", time.as_secs_f64() * 1000.0)
}

fn main() {
    let (arguments, folder) = (Arguments::parse(), tempfile::tempdir().unwrap());
    let write = |name: &str, text: &[u8]| {
        let path = folder.path().join(name);
        fs::write(&path, text).unwrap();
        path.to_str().unwrap().to_owned()
    };
    let mut grammars: Vec<_> = arguments
        .grammars
        .iter()
        .map(|path| (path.file_name().unwrap().to_string_lossy().into_owned(), fs::read(path).unwrap()))
        .collect();
    if grammars.is_empty() {
        for (scale, conflicted) in [(1, false), (1, true), (10, false), (10, true)] {
            let name = format!("made-{scale}x{}.y", if conflicted { "-conflicts" } else { "" });
            grammars.push((name, generated::grammar(scale, conflicted).into()));
        }
    }
    for (name, text) in grammars {
        println!("\n{name}");
        let path = write(&name, &text);
        commands::grammar(&path, Duration::from_secs(arguments.patience));
        screen::grammar(&path);
    }
    for tokens in [1_000_000, 4_000_000] {
        println!("\n{tokens} tokens of sums and products");
        let path = write("input", generated::input(tokens).as_bytes());
        commands::input(&path, tokens);
        screen::input(&path);
    }
}
