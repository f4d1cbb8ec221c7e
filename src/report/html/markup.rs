//! Rows, pages and grids as HTML, and the names of the places that links lead to.

use rustc_hash::FxHashSet;

use crate::base::words;
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::report::drawing::svg::{self, Picture};
use crate::report::figures::grid::{Alignment, Grid};
use crate::report::figures::run::TablePlace;
use crate::report::{Link, Page, Row, Tone};

/// No row is this long, so the browser breaks all the lines.
pub(super) const PAGE_WIDTH: usize = 1 << 28;

pub(super) fn diagram_id(nonterminal: Nonterminal) -> String {
    format!("n{nonterminal}")
}

pub(super) fn cell_id((row, column): TablePlace) -> String {
    match column {
        Symbol::Terminal(terminal) => format!("{}-{terminal}", table_row_id(row)),
        Symbol::Nonterminal(nonterminal) => format!("{}-n{nonterminal}", table_row_id(row)),
    }
}

/// `title` is what the row's title leads to.
pub(super) fn table_row_id(title: Link) -> String {
    format!("t{}", id_of(title).unwrap_or_default())
}

/// An entry is a rule, and a cell is its conflict.
pub(super) fn id_of(link: Link) -> Option<String> {
    match link {
        Link::State(state) => Some(format!("s{state}")),
        Link::Cell(cell) => Some(format!("c{}-{}", cell.state, cell.terminal)),
        Link::Nonterminal(nonterminal) => Some(diagram_id(nonterminal)),
        Link::Entry(rule) => Some(format!("r{rule}")),
        Link::Line(line) => Some(format!("l{line}")),
        _ => None,
    }
}

pub(super) struct Html<'a> {
    pub(super) grammar: &'a Grammar,
    out: String,
    /// The id and the title of each.
    pub(super) sections: Vec<(&'static str, &'static str)>,
}

impl<'a> Html<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, out: String::new(), sections: Vec::new() }
    }

    /// Nothing that comes from a file may be given to this.
    pub(super) fn tags(&mut self, markup: impl AsRef<str>) -> &mut Self {
        self.out += markup.as_ref();
        self
    }

    pub(super) fn text(&mut self, text: impl AsRef<str>) -> &mut Self {
        svg::push_escaped(&mut self.out, &words::escaped(text.as_ref()));
        self
    }

    pub(super) fn link(&mut self, id: &str, text: impl AsRef<str>) -> &mut Self {
        self.tags("<a href=\"#").tags(id).tags("\">").text(text).tags("</a>")
    }

    pub(super) fn note(&mut self, text: impl AsRef<str>) {
        self.tags("<p class=\"note\">").text(text).tags("</p>\n");
    }

    pub(super) fn section(&mut self, id: &'static str, title: &'static str, fill: impl FnOnce(&mut Self)) {
        self.sections.push((id, title));
        self.tags(format!("<section id=\"{id}\">\n<h2>{title}</h2>\n"));
        fill(self);
        self.tags("</section>\n");
    }

    /// The browser lays out nothing of what is folded, until a link or the reader opens it.
    pub(super) fn folded_if(&mut self, is_folded: bool, summary: &str, fill: impl FnOnce(&mut Self)) {
        if is_folded {
            self.tags("<details><summary>").text(summary).tags("</summary>\n");
        }
        fill(self);
        self.tags(if is_folded { "</details>\n" } else { "" });
    }

    /// Writes entries until they have taken `bytes`, and returns how many it wrote.
    pub(super) fn each_within<T>(
        &mut self,
        bytes: usize,
        entries: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T),
    ) -> usize {
        let end = self.out.len() + bytes;
        let mut count = 0;
        for entry in entries {
            if self.out.len() > end {
                break;
            }
            write(self, entry);
            count += 1;
        }
        count
    }

    pub(super) fn note_left_out(&mut self, count: usize, noun: &str, command: &str) {
        if count > 0 {
            self.note(format!(
                "To stay small, the page leaves out {}. See lrdbg {command}.",
                words::count(count, noun)
            ));
        }
    }

    pub(super) fn picture(&mut self, picture: &Picture) -> &mut Self {
        self.tags("<div class=\"wide\">").tags(picture.element()).tags("</div>\n")
    }

    /// A nonterminal leads to its diagram. The row's own link is on its last piece, or on all of it if it is short.
    pub(super) fn row(&mut self, row: &Row) -> &mut Self {
        /// `line 14: ` and a title.
        const FEW_PIECES: usize = 3;
        let own_id = row.link.and_then(id_of);
        for (position, (tone, text)) in row.pieces.iter().enumerate() {
            let nonterminal = if *tone == Tone::Nonterminal { self.grammar.find(text) } else { None };
            let is_link = position + 1 == row.pieces.len() || row.pieces.len() <= FEW_PIECES;
            let id = match nonterminal.and_then(Symbol::nonterminal) {
                Some(nonterminal) => Some(diagram_id(nonterminal)),
                None if is_link => own_id.clone(),
                None => None,
            };
            self.piece(*tone, text, id.as_deref());
        }
        self
    }

    fn piece(&mut self, tone: Tone, text: &str, id: Option<&str>) {
        let class = svg::class(tone);
        if text.trim().is_empty() || (id.is_none() && class.is_empty()) {
            self.text(text);
            return;
        }
        let element = if id.is_some() { "a" } else { "span" };
        let trimmed = text.trim_start();
        self.text(&text[..text.len() - trimmed.len()]).tags("<").tags(element);
        if let Some(id) = id {
            self.tags(" href=\"#").tags(id).tags("\"");
        }
        if !class.is_empty() {
            self.tags(" class=").tags(class);
        }
        self.tags(">").text(trimmed).tags("</").tags(element).tags(">");
    }

    /// Takes the rows off a page. Those that are lined up with spaces keep them, and any other is a paragraph.
    pub(super) fn page(&mut self, page: &mut Page) {
        let is_lined_up = |row: &Row| row.text().contains("  ");
        let rows = Vec::from_iter(page.rows.drain(..).map(Row::trimmed).filter(|row| !row.is_empty()));
        for block in rows.chunk_by(|one, next| is_lined_up(one) && is_lined_up(next)) {
            let element = match block[0].pieces[..] {
                _ if is_lined_up(&block[0]) => "pre",
                [(Tone::Strong, _)] => "h5",
                _ => "p",
            };
            self.tags(format!("<{element}>"));
            for row in block {
                self.row(row).tags("\n");
            }
            self.tags(format!("</{element}>\n"));
        }
    }

    /// `attributes` gives those of a row, or with a column those of a cell.
    pub(super) fn grid(
        &mut self,
        grid: &Grid,
        class: &str,
        attributes: impl Fn(usize, Option<usize>) -> String,
    ) {
        /// In characters, of a printed line and of the space between two cells. Paper cannot be scrolled.
        const PRINTED_WIDTH: f32 = 100.0;
        const PADDING: usize = 3;
        let width: usize = grid.columns.iter().map(|column| column.width + PADDING).sum();
        let zoom = (PRINTED_WIDTH / width as f32).min(1.0);
        self.tags(format!("<div class=\"wide {class}\" style=\"--zoom:{zoom:.2}\"><table><thead>"));
        if grid.columns.iter().any(|column| !column.group.is_empty()) {
            self.tags("<tr class=\"groups\">");
            for group in grid.columns.chunk_by(|one, next| one.group == next.group) {
                self.tags(format!("<th colspan=\"{}\"><span>{}</span>", group.len(), group[0].group));
            }
        }
        let mut classes = Vec::new();
        for (position, column) in grid.columns.iter().enumerate() {
            let starts_group = position > 0 && grid.columns[position - 1].group != column.group;
            classes.push(match column.alignment {
                _ if starts_group => " class=first",
                Alignment::Right => " class=right",
                _ => "",
            });
        }
        self.tags("<tr>");
        for (column, class) in grid.columns.iter().zip(&classes) {
            self.tags(format!("<th{class}>")).row(&column.title);
        }
        self.tags("<tbody>\n");
        for (number, row) in grid.rows.iter().enumerate() {
            self.tags(format!("<tr{}>", attributes(number, None)));
            for (position, cell) in row.iter().enumerate() {
                self.tags(if position == 0 { "<th" } else { "<td" }).tags(classes[position]);
                self.tags(attributes(number, Some(position))).tags(">").row(cell);
            }
            self.tags("\n");
        }
        self.tags("</table></div>\n");
    }

    pub(super) fn into_markup(self) -> String {
        self.out
    }

    /// Without the links to places that the page lacks. Text has its quotes escaped, so only markup has these patterns.
    pub(super) fn finish(self) -> String {
        fn value(rest: &str) -> (&str, &str) {
            rest.split_once('"').unwrap_or_default()
        }
        let ids = FxHashSet::from_iter(self.out.split(" id=\"").skip(1).map(|rest| value(rest).0));
        let mut parts = self.out.split(" href=\"#");
        let mut page = String::from(parts.next().unwrap_or_default());
        for part in parts {
            match value(part) {
                (id, _) if ids.contains(id) => page.extend([" href=\"#", part]),
                (_, rest) => page += rest,
            }
        }
        page
    }
}

/// The attribute for a rule, a state or another thing that rows link to.
pub(super) fn id_attribute(link: Link) -> String {
    id_of(link).map(|id| format!(" id=\"{id}\"")).unwrap_or_default()
}

pub(super) fn sets_id(nonterminal: Nonterminal) -> String {
    format!("f{nonterminal}")
}
