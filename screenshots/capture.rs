//! Makes the pictures in this folder from the real program: `cargo test --test screenshots`.

#[path = "../tests/support/mod.rs"]
mod support;

use std::fmt::Write;
use std::time::Duration;

use support::Terminal;
use vt100::{Cell, Color};

const SIZE: (u16, u16) = (100, 30);
const CELL: (u16, u16) = (9, 18);
const PAPER: &str = "#1b1e24";

/// A name, the arguments, the keys, and something that the screen then shows.
const VIEWS: [(&str, &[&str], &str, &str); 9] = [
    ("debugger", &["grammars/expr.y"], "]", "ambiguous"),
    ("conflict", &["grammars/dangling-else.y"], "cz", "ambiguous"),
    ("precedence", &["grammars/expr.y"], ":%left '+'⏎:%left '*'⏎paa", "Lost"),
    ("recovery", &["grammars/expr.y"], "n]r", "repair"),
    ("methods", &["grammars/merged-precedence.y"], "m", "Gained"),
    ("sql", &["grammars/sql.y"], "⇲←←←←←←←←←←←←←←←", "LIMIT"),
    ("error-rules", &["--example", "tiny-c"], "n]→", "pop"),
    ("top-down", &["grammars/layered-ll1.y", "--method", "ll1"], "→→→→→→", "predict"),
    ("keys", &["grammars/expr.y"], "?", "Stepping"),
];
const TOUR: [&str; 16] = ["]", "⇲", "[", "o", "⇲", "n", "→→→", "→", "⇲", "c", "f", "⏎", "p", "a", "a", "u"];

fn ink(cell: &Cell) -> &'static str {
    match cell.fgcolor() {
        Color::Idx(index @ 1..=6) => {
            ["#f47067", "#7ec97e", "#e0b95a", "#6cb6ff", "#d2a0f7", "#62cfd8"][usize::from(index) - 1]
        }
        _ if cell.dim() => "#878d96",
        _ => "#dfe1e5",
    }
}

/// Fonts leave gaps between box characters, so those are drawn as lines from the middle of the cell.
fn arms(text: &str) -> Option<String> {
    let reaches =
        [("│┃└┘╰╯┗┛┴┼├┊", "v-9"), ("│┃┌┐╭╮┏┓┬┼├┊", "v9"), ("─━┐┘╮╯┓┛┬┴┼", "h-4.5"), ("─━┌└╭╰┏┗┬┴┼├", "h4.5")];
    let arms: Vec<_> = reaches
        .iter()
        .filter(|(boxes, _)| !text.is_empty() && boxes.contains(text))
        .map(|reach| reach.1)
        .collect();
    (!arms.is_empty()).then(|| arms.iter().map(|arm| format!("@{arm}")).collect())
}

fn frame(terminal: &mut Terminal) -> String {
    while terminal.listen(Duration::from_millis(400)) {}
    let (screen, mut svg) = (terminal.emulator.screen(), String::new());
    for row in 0..SIZE.1 {
        let cells: Vec<_> =
            (0..SIZE.0).map(|column| (column * CELL.0, screen.cell(row, column).unwrap())).collect();
        let look = |cell: &Cell| {
            (ink(cell), cell.bold(), cell.inverse(), arms(cell.contents()).is_some(), cell.contents() == "┊")
        };
        for run in cells.chunk_by(|a, b| look(a.1) == look(b.1)) {
            let ((ink, is_bold, is_inverse, is_box, is_dotted), y) = (look(run[0].1), row * CELL.1);
            if is_box {
                let path = run.iter().filter_map(|(x, cell)| {
                    Some(arms(cell.contents())?.replace('@', &format!("M{}.5 {}", x + 4, y + 9)))
                });
                let dashes = if is_dotted { r#" stroke-dasharray="2 3""# } else { "" };
                write!(svg, r#"<path stroke="{ink}"{dashes} d="{}"/>"#, path.collect::<String>()).unwrap();
                continue;
            }
            if is_inverse {
                write!(
                    svg,
                    r#"<rect x="{}" y="{y}" width="{}" height="{}" fill="{ink}"/>"#,
                    run[0].0,
                    run.len() as u16 * CELL.0,
                    CELL.1
                )
                .unwrap();
            }
            for word in
                run.split(|(_, cell)| cell.contents().trim().is_empty()).filter(|word| !word.is_empty())
            {
                let text = word
                    .iter()
                    .map(|(_, cell)| cell.contents())
                    .collect::<String>()
                    .replace('&', "&amp;")
                    .replace('<', "&lt;");
                let (fill, weight) = (
                    if is_inverse { PAPER } else { ink },
                    if is_bold { r#" font-weight="bold""# } else { "" },
                );
                write!(svg, r#"<text x="{}" y="{}" fill="{fill}"{weight}>{text}</text>"#, word[0].0, y + 14)
                    .unwrap();
            }
        }
        svg.push('\n');
    }
    svg
}

/// Several frames make an animation, whose first frame is what a viewer that cannot animate shows.
fn save(name: &str, frames: &[String]) {
    const SECONDS: usize = 2;
    let (width, height, count) = (SIZE.0 * CELL.0 + 20, SIZE.1 * CELL.1 + 20, frames.len());
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="-10 -10 {width} {height}" width="{width}" height="{height}" font-size="15" font-family="DejaVu Sans Mono,Menlo,Consolas,monospace"><rect x="-10" y="-10" width="{width}" height="{height}" rx="8" fill="{PAPER}"/>"#
    );
    for (number, frame) in frames.iter().enumerate() {
        let values: Vec<_> =
            (0..count).map(|other| if other == number { "visible" } else { "hidden" }).collect();
        let animation = format!(
            r#"<animate attributeName="visibility" values="{}" dur="{}s" repeatCount="indefinite"/>"#,
            values.join(";"),
            SECONDS * count
        );
        write!(
            svg,
            "\n<g visibility=\"{}\">{}\n{frame}</g>",
            values[0],
            if count > 1 { &animation } else { "" }
        )
        .unwrap();
    }
    std::fs::write(format!("{}/screenshots/{name}.svg", env!("CARGO_MANIFEST_DIR")), svg + "</svg>\n")
        .unwrap();
}

fn main() {
    let start = |arguments| {
        let mut terminal = Terminal::start(SIZE, arguments, &[]);
        frame(terminal.shows("q quit"));
        terminal
    };
    for (name, arguments, keys, sign) in VIEWS {
        save(name, &[frame(start(arguments).press(keys).shows(sign))]);
    }
    let mut terminal = start(&["grammars/expr.y"]);
    save("tour", &TOUR.map(|keys| frame(terminal.press(keys))));
}
