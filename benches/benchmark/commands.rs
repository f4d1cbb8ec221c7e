//! Whole commands, from start to exit: the best of several runs, and the peak memory.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

use crate::milliseconds;
use crate::support::LRDBG;

/// The best of several runs is the one that the rest of the machine disturbed least.
const MOST_RUNS: usize = 7;
/// No further run is started after this long, so a slow command runs only once.
const TIME_FOR_RUNS: Duration = Duration::from_secs(2);
const RUNS_ON_INPUT: usize = 5;

/// lrdbg's exit code for a grammar that is past a limit.
const REFUSED: Option<i32> = Some(2);
/// The exit codes of `timeout`.
const TIMED_OUT: Option<i32> = Some(124);
const NOT_INSTALLED: Option<i32> = Some(127);

#[derive(Clone, Copy)]
struct Measurement {
    time: Duration,
    megabytes: u64,
    exit_code: Option<i32>,
}

impl Measurement {
    fn of(program: &str, arguments: &[&str]) -> Option<Self> {
        let start = Instant::now();
        let mut command = Command::new(program);
        command.args(arguments).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        let usage = command.spawn().ok()?.wait4().ok()?;
        Some(Self {
            time: start.elapsed(),
            megabytes: usage.rusage.maxrss / 1_000_000,
            exit_code: usage.status.code(),
        })
    }

    /// `command` has the program first.
    fn of_generator(command: &[&str], timeout: Duration) -> Option<Self> {
        let seconds = timeout.as_secs().to_string();
        Self::of("timeout", &[&[seconds.as_str()], command].concat())
            .filter(|run| run.exit_code != NOT_INSTALLED)
    }

    fn text(self) -> String {
        format!("{:>11} {:>5} MB", milliseconds(self.time), self.megabytes)
    }
}

fn fastest(runs: &[Measurement]) -> Option<Measurement> {
    runs.iter().copied().min_by_key(|run| run.time)
}

/// The two take turns, so that a busy moment slows both.
fn compare(title: &str, own_arguments: &[&str], command: &[&str], timeout: Duration) {
    let start = Instant::now();
    let mut own_runs = Vec::new();
    let mut other_runs = Vec::new();
    while own_runs.len() < MOST_RUNS && start.elapsed() < TIME_FOR_RUNS {
        let own = Measurement::of(LRDBG, own_arguments).expect("lrdbg can be started");
        own_runs.push(own);
        // The generator is not asked for a table that is past lrdbg's limit.
        if own.exit_code != REFUSED
            && let Some(other) = Measurement::of_generator(command, timeout)
        {
            other_runs.push(other);
        }
    }
    let Some(own) = fastest(&own_runs) else { return };
    println!(
        "  {title:28}{}   {}",
        own.text(),
        comparison(own, fastest(&other_runs).map(|other| (command[0], other)))
    );
}

/// For a command that Bison has nothing like.
fn measure_alone(title: &str, arguments: &[&str]) {
    let start = Instant::now();
    let mut runs = Vec::new();
    while runs.len() < MOST_RUNS && start.elapsed() < TIME_FOR_RUNS {
        runs.push(Measurement::of(LRDBG, arguments).expect("lrdbg can be started"));
    }
    if let Some(best) = fastest(&runs) {
        println!("  {title:28}{}   {}", best.text(), comparison(best, None));
    }
}

fn comparison(own: Measurement, other: Option<(&str, Measurement)>) -> String {
    if own.exit_code == REFUSED {
        return "refused".into();
    }
    if !matches!(own.exit_code, Some(0 | 1)) {
        return "crashed".into();
    }
    let Some((program, other)) = other else { return String::new() };
    if other.exit_code != TIMED_OUT && !matches!(other.exit_code, Some(0 | 1)) {
        return format!("{program} refused it");
    }
    let over = if other.exit_code == TIMED_OUT { "over " } else { "" };
    let ratio = other.time.div_duration_f64(own.time);
    format!("{program} {over:5}{}   {over}{ratio:.1} times", other.text())
}

fn summary(path: &str) -> serde_json::Value {
    let output =
        Command::new(LRDBG).args(["check", path, "--method", "lalr", "--format", "json"]).output().unwrap();
    serde_json::from_slice(&output.stdout).expect("the grammar can be read")
}

pub(crate) fn has_conflicts(path: &str) -> bool {
    let summary = summary(path);
    summary["shift_reduce"] != 0 || summary["reduce_reduce"] != 0
}

pub(crate) fn measure_start() {
    measure_alone("--version", &["--version"]);
    measure_alone("check, four rules", &["check", "--example", "expr-precedence"]);
}

pub(crate) fn measure_counterexamples(path: &str, bison_timeout: Duration) {
    let own = ["explain", path, "--method", "lalr"];
    let bison = ["bison", "-fsyntax-only", "-Wcounterexamples", "-Flr.type=lalr", path];
    compare("explain", &own, &bison, bison_timeout);
}

/// `explain` and `fix` have something to do only if there are conflicts.
pub(crate) fn measure_analyses(indent: &str, path: &str) {
    let commands: &[&str] = if has_conflicts(path) { &["audit", "explain", "fix"] } else { &["audit"] };
    for command in commands {
        measure_alone(&format!("{indent}{command}"), &[command, path, "--method", "lalr"]);
    }
}

/// Only Menhir has something like `errors`.
pub(crate) fn measure_generation(path: &str, timeout: Duration) {
    measure_alone("generate", &["generate", path]);
    if summary(path)["dialect"] == "menhir" {
        compare("errors", &["errors", path], &["menhir", "--lalr", "--list-errors", path], timeout);
    } else {
        measure_alone("errors", &["errors", path]);
    }
}

/// Beside the grammar's own generator. Lemon, Happy and tree-sitter cannot be kept from writing a parser.
pub(crate) fn measure_tables(path: &str, timeout: Duration) {
    let output = format!("{path}.out");
    let generator: &[&str] = match summary(path)["dialect"].as_str() {
        Some("tree-sitter") => {
            let generate = ["tree-sitter", "generate", "--abi", "14", "-o", &output, path];
            return compare("check", &["check", path], &generate, timeout);
        }
        Some("menhir" | "ocamlyacc") => &["menhir", "--lalr", "--interpret", path],
        Some("lemon") => &["lemon", "-q", path],
        Some("happy") => &["happy", path],
        _ => &[],
    };
    if !generator.is_empty() {
        compare("check", &["check", path], generator, timeout);
        return compare("check, lalr", &["check", path, "--method", "lalr"], generator, timeout);
    }
    for (method, bison_method) in [("lalr", "lalr"), ("ielr", "ielr"), ("lr1", "canonical-lr")] {
        let own = ["check", path, "--method", method];
        let bison = ["bison", "-fsyntax-only", "-Wnone", &format!("-Flr.type={bison_method}"), path];
        compare(&format!("check, {method}"), &own, &bison, timeout);
    }
}

pub(crate) fn measure_why(path: &str, statement: &str) {
    measure_alone("parse --why", &["parse", path, "--why", "-i", statement]);
}

pub(crate) fn measure_edit(path: &str, edited: &str) {
    measure_alone("  diff", &["diff", path, edited]);
    measure_analyses("  ", edited);
}

/// `extra` has the grammar and the options. The input must give `exit_code`.
pub(crate) fn measure_input(title: &str, path: &str, tokens: usize, extra: &[&str], exit_code: i32) {
    let arguments = [&["parse", "--quiet", "-f", path], extra].concat();
    let mut runs = Vec::new();
    for _ in 0..RUNS_ON_INPUT {
        runs.push(Measurement::of(LRDBG, &arguments).expect("lrdbg can be started"));
    }
    let best =
        fastest(&runs).filter(|run| run.exit_code == Some(exit_code)).expect("the parse ends as it should");
    let millions_a_second = tokens as f64 / best.time.as_secs_f64() / 1e6;
    println!("  {title:28}{}   {millions_a_second:.1} million tokens a second", best.text());
}

/// Parses a file by a lexer. `--choose` of a token that is not there ends a run as soon as the input is cut, and its
/// message says how many tokens there were.
pub(crate) fn measure_lexer(grammar: &str, lexer: &str, input: &str, empty: &str) {
    let parse = |input| vec!["parse", grammar, "--quiet", "--lexer", lexer, "-f", input];
    let cut = |input| [parse(input), vec!["--choose", "999999999=error"]].concat();
    let best = |arguments: Vec<&str>| {
        fastest(&Vec::from_iter((0..RUNS_ON_INPUT).filter_map(|_| Measurement::of(LRDBG, &arguments))))
            .expect("lrdbg can be started")
    };
    let message = String::from_utf8(Command::new(LRDBG).args(cut(input)).output().unwrap().stderr).unwrap();
    let count = message
        .split("the input has ")
        .nth(1)
        .and_then(|rest| rest.split(' ').next())
        .expect("the input can be cut");
    let tokens: f64 = count.replace(',', "").parse().unwrap();
    let loading = best(cut(empty));
    println!("  {:28}{}", "the table and the lexer", loading.text());
    for (title, run) in
        [(format!("cut {count} tokens"), best(cut(input))), ("cut and parse".into(), best(parse(input)))]
    {
        let millions_a_second = tokens / run.time.saturating_sub(loading.time).as_secs_f64() / 1e6;
        println!("  {title:28}{}   {millions_a_second:.1} million tokens a second", run.text());
    }
}

/// `parser` is a program that takes the input's path. Both must accept the input.
pub(crate) fn measure_test(arguments: &[&str], parser: &Path, input: &str) {
    let (mut own_runs, mut other_runs) = (Vec::new(), Vec::new());
    for _ in 0..RUNS_ON_INPUT {
        own_runs.extend(Measurement::of(LRDBG, arguments));
        other_runs.extend(Measurement::of(&parser.to_string_lossy(), &[input]));
    }
    assert!(own_runs.iter().chain(&other_runs).all(|run| run.exit_code == Some(0)), "the input is accepted");
    let own = fastest(&own_runs).expect("lrdbg can be started");
    let other = fastest(&other_runs).map(|other| {
        format!(
            "flex and Bison {}   lrdbg takes {:.1} times as long",
            other.text(),
            own.time.div_duration_f64(other.time)
        )
    });
    println!("  {:28}{}   {}", "test", own.text(), other.unwrap_or_default());
}
