//! Whole commands, from start to exit: the best of several runs, and the peak memory.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

use crate::milliseconds;
use crate::support::LRDBG;

#[derive(Clone, Copy)]
struct Measure {
    time: Duration,
    megabytes: u64,
    code: Option<i32>,
}

impl Measure {
    fn of(program: &str, arguments: &[&str]) -> Option<Self> {
        let start = Instant::now();
        let usage = Command::new(program)
            .args(arguments)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .ok()?
            .wait4()
            .ok()?;
        Some(Self {
            time: start.elapsed(),
            megabytes: usage.rusage.maxrss / 1_000_000,
            code: usage.status.code(),
        })
    }

    fn text(self) -> String {
        format!("{:>11} {:>5} MB", milliseconds(self.time), self.megabytes)
    }
}

/// The two take turns, up to seven times or for about two seconds.
fn race(title: &str, own: &[&str], bison: &[&str], patience: Duration) {
    const TIMED_OUT: Option<i32> = Some(124);
    let (start, seconds) = (Instant::now(), patience.as_secs().to_string());
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    while ours.len() < 7 && start.elapsed() < Duration::from_secs(2) {
        ours.extend(Measure::of(LRDBG, own));
        // Bison is not asked for a table that is past lrdbg's limit.
        if !bison.is_empty() && ours[0].code != Some(2) {
            theirs.extend(
                Measure::of("timeout", &[&[&seconds, "bison", "-fsyntax-only"], bison].concat())
                    .filter(|run| run.code != Some(127)),
            );
        }
    }
    let [Some(ours), theirs] = [ours, theirs].map(|runs| runs.into_iter().min_by_key(|run| run.time)) else {
        return;
    };
    let beside = match theirs {
        _ if ours.code == Some(2) => "refused".into(),
        Some(theirs) => {
            let over = if theirs.code == TIMED_OUT { "over " } else { "" };
            format!(
                "Bison {over:5}{}   {over}{:.1} times",
                theirs.text(),
                theirs.time.div_duration_f64(ours.time)
            )
        }
        None => String::new(),
    };
    println!("  {title:28}{}   {beside}", ours.text());
}

pub fn has_conflicts(path: &str) -> bool {
    let output =
        Command::new(LRDBG).args(["check", path, "--method", "lalr", "--format", "json"]).output().unwrap();
    let summary: serde_json::Value = serde_json::from_slice(&output.stdout).expect("the grammar can be read");
    summary["shift_reduce"] != 0 || summary["reduce_reduce"] != 0
}

/// A grammar with conflicts is explained, and one without is built by each method.
pub fn grammar(path: &str, patience: Duration) {
    if has_conflicts(path) {
        return race(
            "explain",
            &["explain", path, "--method", "lalr"],
            &["-Wcounterexamples", "-Flr.type=lalr", path],
            patience,
        );
    }
    for (method, kind) in [("lalr", "lalr"), ("ielr", "ielr"), ("lr1", "canonical-lr")] {
        race(
            &format!("check, {method}"),
            &["check", path, "--method", method],
            &["-Wnone", &format!("-Flr.type={kind}"), path],
            patience,
        );
    }
}

pub fn input(path: &str, tokens: usize) {
    let runs = (0..5).filter_map(|_| {
        Measure::of(LRDBG, &["parse", "--example", "expr-precedence", "--quiet", "-f", path])
    });
    let best =
        runs.min_by_key(|run| run.time).filter(|run| run.code == Some(0)).expect("the input is accepted");
    println!(
        "  {:28}{}   {:.1} million tokens a second",
        "read, cut and parse",
        best.text(),
        tokens as f64 / best.time.as_secs_f64() / 1e6
    );
}
