//! The debugger in a pseudo-terminal of 160 by 50: from a key to the screen that answers it.

use std::time::{Duration, Instant};

use crate::support::Terminal;
use crate::{commands, milliseconds};

const SIZE: (u16, u16) = (160, 50);

fn report(title: &str, mut times: Vec<Duration>) {
    times.sort();
    let slowest = times
        .last()
        .filter(|_| times.len() > 1)
        .map(|&time| format!("   median of {}; slowest {}", times.len(), milliseconds(time)));
    println!("  {title:28}{:>11}{}", milliseconds(times[times.len() / 2]), slowest.unwrap_or_default());
}

fn settle(terminal: &mut Terminal) {
    while terminal.listen(Duration::from_millis(150)) {}
}

/// The time until a key changes the screen, if it does.
fn answer(terminal: &mut Terminal, key: char) -> Option<Duration> {
    while terminal.listen(Duration::from_millis(20)) {}
    let (before, start) = (terminal.emulator.screen().contents_formatted(), Instant::now());
    terminal.press(&key.to_string());
    while terminal.listen(Duration::from_millis(300)) {
        let time = start.elapsed();
        if terminal.emulator.screen().contents_formatted() != before {
            return Some(time);
        }
    }
    None
}

/// Linux only: the peak memory, and the processor time that one idle second takes.
fn report_resources(terminal: &mut Terminal) -> Option<()> {
    let id = terminal.child.process_id()?;
    let read = |name: &str| std::fs::read_to_string(format!("/proc/{id}/{name}")).ok();
    let ticks = || {
        Some(
            read("stat")?
                .split(' ')
                .skip(13)
                .take(2)
                .filter_map(|field| field.parse::<u64>().ok())
                .sum::<u64>(),
        )
    };
    settle(terminal);
    let before = ticks()?;
    std::thread::sleep(Duration::from_secs(1));
    let kilobytes: u64 = read("status")?.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse().ok()?;
    println!(
        "  {:40}{:>5} MB   {} clock ticks in an idle second",
        "the screen's peak",
        kilobytes * 1024 / 1_000_000,
        ticks()? - before
    );
    Some(())
}

fn time_to(arguments: &[&str], text: &str) -> Vec<Duration> {
    let once = |_| {
        let start = Instant::now();
        let mut terminal = Terminal::start(SIZE, arguments, &[]);
        terminal.shows(text);
        start.elapsed()
    };
    (0..5).map(once).collect()
}

pub fn grammar(path: &str) {
    let arguments = [path, "--method", "lalr"];
    report("first screen", time_to(&arguments, "q quit"));
    if commands::has_conflicts(path) {
        return report("first example on screen", time_to(&arguments, "(chosen)"));
    }
    let mut terminal = Terminal::start(SIZE, &arguments, &[]);
    settle(terminal.shows("q quit"));
    let keys = "→".repeat(12) + "⇲⇤⇥↓↓⇥" + &"↓l".repeat(10) + "zzww??FFvvtt⇥⇥";
    report("a key", keys.chars().filter_map(|key| answer(&mut terminal, key)).collect());
    report_resources(&mut terminal);

    settle(terminal.press("p"));
    if terminal.emulator.screen().contents().contains("No levels yet") {
        return;
    }
    // Each edit is undone, so that the Effect pane's title marks the screen with the new table.
    let (mut edits, mut effects) = (Vec::new(), Vec::new());
    for _ in 0..7 {
        let start = Instant::now();
        terminal.press("a").shows("against the saved file");
        edits.push(start.elapsed());
        terminal.until("the sentences", |screen| !screen.contents().contains("Looking for sentences"));
        effects.push(start.elapsed());
        settle(terminal.press("u"));
        settle(terminal.press("↓"));
    }
    report("a precedence edit", edits);
    report("its sentences", effects);
}

pub fn input(path: &str) {
    let mut terminal = Terminal::start(SIZE, &["--example", "expr-precedence", "-f", path], &[]);
    terminal.shows("step 1 of");
    report("a step or a jump", "→→→⇲←←←⇤⇲⇤".chars().filter_map(|key| answer(&mut terminal, key)).collect());
    report_resources(&mut terminal);
}
