//! The methods side by side.

use super::{effect, phrases, predictive};
use crate::base::words;
use crate::compare::MethodSummary;
use crate::report::{Link, Page, Row, Tone};
use crate::table::{Approach, BuildError, Method};

/// A method with no summary yet is still being built.
pub fn write(page: &mut Page, summaries: &[MethodSummary], current: Approach, states_so_far: usize) {
    let result = |method: Method| {
        summaries.iter().find_map(|summary| {
            if let MethodSummary::Table(own, result) = summary {
                (*own == method).then_some(*result)
            } else {
                None
            }
        })
    };
    let weakest = Method::ALL
        .into_iter()
        .find(|&method| matches!(result(method), Some(Ok((_, counts))) if counts.total() == 0));
    let name = |method: Approach| {
        Row::of(Tone::Strong, method.title())
            .dim(if method == current { " (now)" } else { "" })
            .link(Link::Method(method))
    };
    let verdict = |is_clean: bool, text: String| Row::of(if is_clean { Tone::Good } else { Tone::Bad }, text);
    let mut rows = vec![["method", "states", "conflicts"].map(|title| Row::of(Tone::Dim, title)).to_vec()];
    let mut is_next = true;
    for method in Method::ALL {
        let (states, conflicts) = match result(method) {
            Some(Ok((states, counts))) => {
                let note = if Some(method) == weakest { "  ← the weakest with none" } else { "" };
                (words::number(states), verdict(counts.total() == 0, phrases::counts(counts)).plain(note))
            }
            Some(Err(BuildError::TooManyStates(_, limit))) => (
                format!(">{}", words::number(limit)),
                Row::of(Tone::Dim, "past the limit; --max-states raises it"),
            ),
            Some(Err(error)) => (String::new(), Row::of(Tone::Dim, error.to_string())),
            None if std::mem::take(&mut is_next) => {
                (words::number(states_so_far), Row::of(Tone::Dim, "building…"))
            }
            None => (String::new(), Row::new()),
        };
        rows.push(vec![
            name(Approach::BottomUp(method)),
            Row::of(Tone::Plain, states).right_aligned(6),
            conflicts,
        ]);
    }
    let top_down = summaries.iter().find_map(|summary| match *summary {
        MethodSummary::TopDown(Ok(conflicts)) => Some(verdict(conflicts == 0, predictive::counts(conflicts))),
        MethodSummary::TopDown(Err(error)) => Some(Row::of(Tone::Dim, error.to_string())),
        _ => None,
    });
    rows.push(vec![
        name(Approach::TopDown),
        Row::of(Tone::Dim, "–").right_aligned(6),
        top_down.unwrap_or_default().dim("  (top-down)"),
    ]);
    page.columns(rows);
    if let Some(merging) = summaries.iter().find_map(MethodSummary::merging) {
        page.heading("LALR(1) against LR(1)");
        if merging.differences.is_empty() {
            page.paragraph("Merging states changes nothing here: both parse every sentence alike.");
        } else {
            effect::write_sentences(page, merging, ["by LALR(1)", "by LR(1)"]);
        }
    }
}
