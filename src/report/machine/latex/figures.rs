//! The documents: a table, the item sets, and trees.

use super::text;
use crate::report::figures::grid::{Alignment, Column, Grid};
use crate::report::figures::tree::TreeLayout;
use crate::report::{Row, Tone};

/// A table is cut into blocks of at most so many characters and lines. A block that is wider than the page is shrunk,
/// and at this width it can still be read.
const BLOCK_WIDTH: usize = 150;
const BLOCK_LINES: usize = 44;
/// In characters: the space on both sides of a cell, and a line of a column that wraps.
const CELL_PADDING: usize = 3;
const WRAPPED_WIDTH: usize = 34;
/// TeX cannot measure more than 16,383 points, so a cell is cut to these.
const WIDEST_CELL: usize = 120;
const WIDEST_WRAPPED_CELL: usize = 12_000;
/// In columns and in levels. A larger tree would be shrunk to less than a quarter, and is refused.
const WIDEST_TREES: f32 = 280.0;
const MOST_LEVELS: usize = 80;
/// Items up to this width are set in two columns, and rules up to this one in three.
const SHORT_ITEM: usize = 52;
const SHORT_RULE: usize = 30;
/// A state's first items stay in one column.
const ITEMS_KEPT_TOGETHER: usize = 12;
/// In em. Handwriting takes more room than print.
const WRITTEN_CHARACTER: f32 = 0.6;
const NARROWEST_ANSWER: usize = 4;
/// In columns.
const TREE_GAP: f32 = 4.0;

fn document(packages: &str, body: &str) -> String {
    format!(
        "\\documentclass{{article}}\n\\usepackage[margin=2cm]{{geometry}}\n\
         \\IfFileExists{{lmodern.sty}}{{\\usepackage{{lmodern}}}}{{}}\n\\usepackage{{{packages}}}\n\\pagestyle{{empty}}\n\
         \\begin{{document}}\n% This body needs \\usepackage{{{packages}}}.\n{body}\\end{{document}}\n"
    )
}

/// In the middle of the line, and shrunk if it is wider than that or taller than the page.
fn fitted(figure: &str) -> String {
    format!(
        "\\begin{{center}}\n\
         \\resizebox*{{!}}{{\\ifdim\\totalheight>.88\\textheight .88\\textheight\\else\\totalheight\\fi}}{{%\n\
         \\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n{figure}}}}}\n\\end{{center}}\n"
    )
}

/// Lines that hang, and flow through some columns and onto further pages.
fn flowing(column_count: usize, lines: &str) -> String {
    let lines = format!("\\raggedright\\setlength{{\\parskip}}{{0pt}}\n{lines}");
    if column_count == 1 {
        return format!("\\begingroup{lines}\\endgroup\n");
    }
    format!("\\begin{{multicols}}{{{column_count}}}\\raggedcolumns{lines}\\end{{multicols}}\n")
}

pub(in crate::report) fn table(grid: &Grid) -> String {
    let mut body = String::new();
    if let Some(widest) = grid.legend.iter().map(Row::width).max() {
        let line = |row: &Row| {
            format!("\\hangindent=2em {}\\par\n", text::row(&row.clone().clipped(WIDEST_WRAPPED_CELL)))
        };
        let lines = String::from_iter(grid.legend.iter().map(line));
        body += &flowing(if widest <= SHORT_RULE { 3 } else { 2 }, &lines);
    }
    for columns in column_blocks(grid) {
        let mut rest = &grid.rows[..];
        while !rest.is_empty() {
            let (rows, later) = rest.split_at(rows_in_block(grid, rest));
            body += &fitted(&tabular(grid, &columns, rows));
            rest = later;
        }
    }
    document(if grid.legend.is_empty() { "array,graphicx" } else { "array,graphicx,multicol" }, &body)
}

/// The positions of the columns in each block. Only a table of symbols is cut, and each block has the rows' titles.
fn column_blocks(grid: &Grid) -> Vec<Vec<usize>> {
    let width_of = |column: &Column| column.width.min(WIDEST_CELL) + CELL_PADDING;
    let mut blocks = Vec::new();
    let (mut block, mut width) = (vec![0], 0);
    for (position, column) in grid.columns.iter().enumerate().skip(1) {
        if column.symbol.is_some() && width + width_of(column) > BLOCK_WIDTH {
            blocks.push(std::mem::replace(&mut block, vec![0]));
            width = 0;
        }
        block.push(position);
        width += width_of(column);
    }
    blocks.push(block);
    blocks
}

/// At least one.
fn rows_in_block(grid: &Grid, rows: &[Vec<Row>]) -> usize {
    let mut lines = 0;
    for (count, row) in rows.iter().enumerate() {
        let wrapping = row.iter().zip(&grid.columns).filter(|(_, column)| wraps(column));
        lines += wrapping.map(|(cell, _)| cell.width() / WRAPPED_WIDTH).max().unwrap_or(0) + 1;
        if lines > BLOCK_LINES {
            return count.max(1);
        }
    }
    rows.len()
}

fn wraps(column: &Column) -> bool {
    column.alignment == Alignment::Wrapped && column.width > WRAPPED_WIDTH
}

fn column_type(grid: &Grid, position: usize) -> String {
    let column = &grid.columns[position];
    let letter = match column.alignment {
        Alignment::Left | Alignment::Wrapped => "l",
        Alignment::Centre => "c",
        Alignment::Right => "r",
    };
    if wraps(column) {
        let share = if position == 1 { ".8" } else { ".36" };
        format!(">{{\\raggedright\\arraybackslash}}p{{{share}\\linewidth}}")
    } else if grid.is_blank && position > 0 {
        let width = column.width.clamp(NARROWEST_ANSWER, WIDEST_CELL) as f32 * WRITTEN_CHARACTER;
        format!("w{{{letter}}}{{{width:.1}em}}")
    } else {
        letter.into()
    }
}

fn tabular(grid: &Grid, positions: &[usize], rows: &[Vec<Row>]) -> String {
    // A line stands between any two columns but those of one group of short entries.
    let is_joined = |&left: &usize, &right: &usize| {
        let (left, right) = (&grid.columns[left], &grid.columns[right]);
        matches!(left.group, "ACTION" | "GOTO") && left.group == right.group && !grid.is_blank
    };
    let types = |run: &[usize]| String::from_iter(run.iter().map(|&position| column_type(grid, position)));
    let types = Vec::from_iter(positions.chunk_by(is_joined).map(types)).join("|");
    let stretch = if grid.is_blank { "1.5" } else { "1.15" };
    let mut latex = format!(
        "\\renewcommand{{\\arraystretch}}{{{stretch}}}%\n\\begin{{tabular}}{{{types}}}\n\\hline\\hline\n"
    );

    if grid.columns.iter().any(|column| !column.group.is_empty()) {
        let groups =
            Vec::from_iter(positions[1..].chunk_by(|&a, &b| grid.columns[a].group == grid.columns[b].group));
        for (number, group) in groups.iter().enumerate() {
            let border = if number + 1 < groups.len() { "|" } else { "" };
            let title = grid.columns[group[0]].group.to_lowercase();
            latex += &format!(" & \\multicolumn{{{}}}{{c{border}}}{{\\textsc{{{title}}}}}", group.len());
        }
        latex += &format!(" \\\\\n\\cline{{2-{}}}\n", positions.len());
    }
    let title = |&position: &usize| {
        let column = &grid.columns[position];
        let title = text::row(&column.title.clone().clipped(WIDEST_CELL));
        if column.symbol.is_some() { title } else { format!("\\textsc{{{}}}", title.to_lowercase()) }
    };
    latex += &format!("{} \\\\\n\\hline\n", Vec::from_iter(positions.iter().map(title)).join(" & "));

    let is_ruled = grid.is_blank || grid.columns.iter().any(wraps);
    for (number, row) in rows.iter().enumerate() {
        let cell = |&position: &usize| {
            let cell = row[position].clone();
            if !wraps(&grid.columns[position]) {
                return text::row(&cell.clipped(WIDEST_CELL));
            }
            text::row(&cell.clipped(WIDEST_WRAPPED_CELL)).replace("\\_", "\\_\\allowbreak{}")
        };
        latex += &Vec::from_iter(positions.iter().map(cell)).join(" & ");
        latex += if is_ruled || number + 1 == rows.len() { " \\\\ \\hline\n" } else { " \\\\\n" };
    }
    latex + "\\end{tabular}"
}

/// For a grid of states, items, actions and lookaheads.
pub(in crate::report) fn item_sets(grid: &Grid) -> String {
    let mut lines = String::new();
    let mut widest = 0;
    let mut position = 0;
    for row in &grid.rows {
        let [title, item, action, lookaheads] = &row[..] else { continue };
        let mut label = String::new();
        position += 1;
        if let [(_, number), remarks @ ..] = &title.pieces[..] {
            lines += if lines.is_empty() { "" } else { "\\medskip\n" };
            label = format!("$I_{{{number}}}$:{}", if remarks.is_empty() { "" } else { "$\\times$" });
            position = 0;
        } else if position < ITEMS_KEPT_TOGETHER {
            lines += "\\nopagebreak";
        }
        let mut item = item.clone();
        if !lookaheads.is_empty() {
            item.push(Tone::Plain, ",\u{a0} ");
        }
        // The Dragon book has a slash between two lookaheads.
        for (tone, text) in &lookaheads.pieces {
            item.push(*tone, if text == " " { "/" } else { text });
        }
        widest = widest.max(item.width() + action.width());
        lines += &format!(
            "\\hangindent=5em\\makebox[3em][l]{{{label}}}{}\\quad\\hspace*{{\\fill}}{{\\footnotesize {}}}\\par\n",
            text::row(&item.clipped(WIDEST_WRAPPED_CELL)).replace('/', "/\\allowbreak{}"),
            text::row(action)
        );
    }
    let body = flowing(if widest <= SHORT_ITEM { 2 } else { 1 }, &lines);
    document(
        "multicol",
        &format!(
            "\\begingroup\\setlength{{\\columnsep}}{{4em}}\\setlength{{\\columnseprule}}{{.4pt}}\n{body}\\endgroup\n"
        ),
    )
}

/// Side by side, each under its title. `None` if they are too large.
pub(in crate::report) fn trees(trees: &[(Row, TreeLayout)]) -> Option<String> {
    let mut picture = String::from(
        "\\begin{tikzpicture}[x=.7em, y=-3em, every node/.style={inner sep=2pt, text height=1.6ex, text depth=.4ex}]\n",
    );
    let mut left = 0.0;
    for (title, tree) in trees {
        let width = tree.width.max(title.width() as f32);
        if left + width > WIDEST_TREES || tree.levels > MOST_LEVELS {
            return None;
        }
        if !title.is_empty() {
            picture += &format!("\\node at ({},-.8) {{{}}};\n", left + width / 2.0, text::row(title));
        }
        for (position, node) in tree.nodes.iter().enumerate() {
            let (x, name) = (left + (width - tree.width) / 2.0 + node.x, text::row(&node.name));
            picture += &format!("\\node (n{position}) at ({x:.1},{}) {{{name}}};", node.level);
            if let Some(parent) = node.parent {
                picture += &format!(" \\draw (n{parent}.south) -- (n{position}.north);");
            }
            picture.push('\n');
        }
        left += width + TREE_GAP;
    }
    // TeX cannot shrink what has no size.
    if trees.iter().all(|(_, tree)| tree.nodes.is_empty()) {
        picture += "\\node {};\n";
    }
    Some(document("tikz", &fitted(&(picture + "\\end{tikzpicture}"))))
}
