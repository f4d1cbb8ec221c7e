//! Pictures in SVG, for a file of their own or for the HTML page, and trees as such pictures.
//!
//! All text is in a font of fixed width, so that it can be measured without the font. The style sheet has a class for
//! each tone, which the page uses for its own text too.

use crate::report::figures::tree::{PlacedNode, TreeLayout};
use crate::report::{Row, Tone};

pub(in crate::report) const STYLE: &str = include_str!("svg.css");
/// In pixels, of a character in the style sheet's font.
pub(in crate::report) const COLUMN: usize = 8;
/// From the middle of a line of text down to its baseline.
const BASELINE: usize = 4;
const MARGIN: usize = 8;
const LEVEL_HEIGHT: usize = 42;
/// From the middle of a name to the ends of its lines.
const HALF_NAME: usize = 11;
const TITLE_HEIGHT: usize = 30;
const TREE_GAP: usize = 32;

/// For text and for attributes, in XML and in HTML.
pub(in crate::report) fn push_escaped(out: &mut String, text: &str) {
    for character in text.chars() {
        match character {
            '<' => *out += "&lt;",
            '>' => *out += "&gt;",
            '&' => *out += "&amp;",
            '"' => *out += "&quot;",
            // XML has no way to write these.
            '\u{fffe}' | '\u{ffff}' => out.push(char::REPLACEMENT_CHARACTER),
            _ => out.push(character),
        }
    }
}

/// Empty for a tone that has no style.
pub(in crate::report) fn class(tone: Tone) -> &'static str {
    match tone {
        Tone::Plain => "",
        Tone::Dim => "d",
        Tone::Strong => "b",
        Tone::Terminal | Tone::Directive | Tone::Quoted => "t",
        Tone::Nonterminal => "n",
        Tone::Shift => "s",
        Tone::Reduce => "r",
        Tone::Good => "g",
        Tone::Warning => "w",
        Tone::Bad => "e",
        Tone::Marked => "m",
    }
}

#[derive(Default)]
pub(in crate::report) struct Picture {
    pub(in crate::report) width: usize,
    pub(in crate::report) height: usize,
    pub(super) elements: String,
}

impl Picture {
    /// `y` is the middle of the line. With the class `mid`, `x` is its middle too.
    pub(super) fn text(&mut self, x: usize, y: usize, classes: &str, row: &Row) {
        self.elements += &format!("<text x=\"{x}\" y=\"{}\"", y + BASELINE);
        if let [(tone, text)] = &row.pieces[..] {
            self.elements += &format!(" class=\"{classes} {}\">", class(*tone));
            push_escaped(&mut self.elements, text);
        } else {
            self.elements += &format!(" class=\"{classes}\">");
            for (tone, text) in &row.pieces {
                self.elements += &format!("<tspan class=\"{}\">", class(*tone));
                push_escaped(&mut self.elements, text);
                self.elements += "</tspan>";
            }
        }
        self.elements += "</text>";
    }

    pub(super) fn path(&mut self, classes: &str, commands: &str) {
        self.elements += &format!("<path class=\"{classes}\" d=\"{commands}\"/>");
    }

    pub(super) fn rectangle(&mut self, [x, y, width, height]: [usize; 4], radius: usize, classes: &str) {
        self.elements += &format!(
            "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"{radius}\" class=\"{classes}\"/>"
        );
    }

    /// The script of the page hides what `draw` adds until the parse has come to `step`.
    fn after_step(&mut self, step: Option<usize>, draw: impl FnOnce(&mut Self)) {
        let Some(step) = step else { return draw(self) };
        self.elements += &format!("<g data-from=\"{step}\">");
        draw(self);
        self.elements += "</g>";
    }

    pub(in crate::report) fn bytes(&self) -> usize {
        self.elements.len()
    }

    /// For a page that has the style sheet.
    pub(in crate::report) fn element(&self) -> String {
        let Self { width, height, elements } = self;
        format!(
            "<svg width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">{elements}</svg>"
        )
    }

    pub(in crate::report) fn into_file(self) -> String {
        let (width, height) = (self.width + 2 * MARGIN, self.height + 2 * MARGIN);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xml:space=\"preserve\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\">\n<style>\n{STYLE}</style>\n\
             <rect width=\"{width}\" height=\"{height}\" class=\"paper\"/>\n\
             <g transform=\"translate({MARGIN} {MARGIN})\">\n{}</g>\n</svg>\n",
            self.elements.replace("/><", "/>\n<").replace("</text>", "</text>\n")
        )
    }
}

/// Side by side, each under its title. `first_step` gives the step of a parse from which a node is there, if the
/// picture is to follow one.
pub(in crate::report) fn trees(
    trees: &[(Row, TreeLayout)],
    first_step: impl Fn(&PlacedNode) -> Option<usize>,
) -> Picture {
    let mut picture = Picture::default();
    for (title, tree) in trees {
        let left = if picture.width == 0 { 0 } else { picture.width + TREE_GAP };
        let tree_width = (tree.width * COLUMN as f32) as usize;
        let width = tree_width.max(title.width() * COLUMN);
        let mut top = HALF_NAME;
        if !title.is_empty() {
            picture.text(left + width / 2, top, "mid", title);
            top += TITLE_HEIGHT;
        }
        let x = |node: &PlacedNode| left + (width - tree_width) / 2 + (node.x * COLUMN as f32) as usize;
        let y = |level: usize| top + level * LEVEL_HEIGHT;

        // For each node, the lines to its children, and the step from which both their ends are there.
        let mut lines = vec![(String::new(), None); tree.nodes.len()];
        for node in &tree.nodes {
            let Some(parent) = node.parent else { continue };
            let above = &tree.nodes[parent];
            let (commands, step) = &mut lines[parent];
            *step = first_step(node).max(first_step(above));
            // Further down than one level, a slanting line could cross the name of another node.
            let (from_y, bend_y) = (y(above.level) + HALF_NAME, y(above.level + 1) - HALF_NAME);
            *commands +=
                &format!("M{} {from_y}L{} {bend_y}V{}", x(above), x(node), y(node.level) - HALF_NAME);
        }
        for (node, (commands, step)) in tree.nodes.iter().zip(lines) {
            if !commands.is_empty() {
                picture.after_step(step, |picture| picture.path("", &commands));
            }
            picture.after_step(first_step(node), |picture| {
                picture.text(x(node), y(node.level), "mid", &node.name)
            });
        }
        picture.width = left + width;
        picture.height = picture.height.max(y(tree.levels.saturating_sub(1)) + HALF_NAME);
    }
    picture
}
