//! How calls, names and literals are written. A call that fits on its line stays there, and any other gets a line for
//! each member.

const WIDTH: usize = 96;
pub(super) const INDENT: usize = 2;

/// `before` and `after` include the calls around it that have only this one in them, as in `prec(1, seq(` and `))`.
pub(super) struct Call {
    before: String,
    pub(super) members: Vec<Call>,
    after: String,
    /// On one line.
    length: usize,
}

impl Call {
    pub(super) fn plain(text: String) -> Self {
        Self { length: text.len(), before: text, members: Vec::new(), after: String::new() }
    }

    pub(super) fn of(before: &str, members: Vec<Self>, after: &str) -> Self {
        let length = members.iter().map(|member| member.length + ", ".len()).sum();
        Self { members, length, ..Self::plain(String::new()) }.within(before, after)
    }

    pub(super) fn list(members: Vec<Self>) -> Self {
        Self::of("[", members, "]")
    }

    pub(super) fn within(mut self, before: &str, after: &str) -> Self {
        self.before.insert_str(0, before);
        self.after.push_str(after);
        self.length += before.len() + after.len();
        self
    }

    fn write_on_one_line(&self, text: &mut String) {
        text.push_str(&self.before);
        for (position, member) in self.members.iter().enumerate() {
            if position > 0 {
                text.push_str(", ");
            }
            member.write_on_one_line(text);
        }
        text.push_str(&self.after);
    }

    /// With a comma after it, and `comment` at the end of its first line.
    pub(super) fn write(&self, text: &mut String, indent: usize, comment: &str) {
        text.push_str(&" ".repeat(indent));
        if indent + self.length <= WIDTH || self.members.is_empty() {
            self.write_on_one_line(text);
            return text.extend([",", comment, "\n"]);
        }
        text.extend([&self.before, comment, "\n"]);
        for member in &self.members {
            member.write(text, indent + INDENT, "");
        }
        text.extend([&" ".repeat(indent), &self.after, ",\n"]);
    }
}

/// A string of JavaScript.
pub(crate) fn quoted(value: &str) -> String {
    let mut text = String::from("'");
    for c in value.chars() {
        if c == '\'' || c == '\\' {
            text.push('\\');
        }
        push_visibly(&mut text, c);
    }
    text + "'"
}

/// A slash or a line end would end it too early.
pub(super) fn regular_expression(value: &str, flags: Option<&str>) -> String {
    let mut text = String::from(if value.is_empty() { "/(?:)" } else { "/" });
    let mut is_escaped = false;
    for c in value.chars() {
        if c == '/' && !is_escaped {
            text.push('\\');
        } else if is_escaped && is_invisible(c) {
            text.pop();
        }
        push_visibly(&mut text, c);
        is_escaped = c == '\\' && !is_escaped;
    }
    // tree-sitter heeds no other flag.
    text + if flags.is_some_and(|flags| flags.contains('i')) { "/i" } else { "/" }
}

fn is_invisible(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}')
}

fn push_visibly(text: &mut String, c: char) {
    match c {
        '\n' => text.push_str("\\n"),
        '\r' => text.push_str("\\r"),
        '\t' => text.push_str("\\t"),
        _ if is_invisible(c) => text.push_str(&format!("\\u{:04x}", c as u32)),
        _ => text.push(c),
    }
}

pub(super) fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// `$.name`
pub(crate) fn name_use(name: &str) -> String {
    if is_identifier(name) { format!("$.{name}") } else { format!("$[{}]", quoted(name)) }
}
