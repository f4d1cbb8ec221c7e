//! Learns the spellings of tokens, by cutting proposed texts in each start condition that some text leads to.
//!
//! A *place* is a text after which the lexer is in some condition. The first is the empty text. Each proposal is put
//! after the place's text and cut, with one of three results:
//!
//! ```text
//! place   proposal   result
//!         if         IF                         a spelling of IF
//!         (blank)    nothing                    a separator
//!         "          nothing, now in STRING     a new place, at which a token may have begun
//! "       s          nothing                    part of that token
//! "       "          STRING_LITERAL             a spelling, which is the whole `""`
//! ```
//!
//! A token may lead to a new place too, as the quote of a string with interpolation does. Places are taken in the order
//! in which they are found, so each is reached by a short text.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cutter::{Cut, Cutter};
use super::spellings::{Spelling, Spellings};
use super::{proposals, samples};
use crate::base::{Budget, IndexVec, Span};
use crate::grammar::{Grammar, Terminal};
use crate::input::lexer::{ConditionId, Lexer, LexerRuleId};
use crate::input::spelling::Class;
use crate::input::vocabulary::Vocabulary;
use crate::input::{LexerFile, spelling};

/// The budget, in texts cut, beyond those that the names of the tokens take. A lexer with a thousand rules and a dozen
/// conditions stays within it.
const MOST_CUTS: usize = 30_000;
/// The proposals that `proposals::by_name` has for one token, at most.
const CUTS_PER_TOKEN: usize = 10;
/// Of one token in one start condition. The later ones serve where the first runs into its neighbour.
const MOST_SPELLINGS: usize = 6;
const MOST_SEPARATORS: usize = 4;
const BLANKS: [&str; 2] = [" ", "\n"];

struct Place {
    text: String,
    /// How many tokens the text gives before it ends.
    token_count: usize,
    condition: ConditionId,
    /// The offset and the condition after the last of those tokens. What follows may be the start of the next.
    last_token_end: (usize, ConditionId),
}

impl Place {
    fn is_between_tokens(&self) -> bool {
        self.last_token_end.0 == self.text.len()
    }
}

/// Where a proposal is from, which says what it may be taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    Ordinary,
    NameOf(Terminal),
    Pattern,
    Quoted,
}

struct Learner<'a> {
    cutter: &'a Cutter,
    grammar: &'a Grammar,
    learnt: Spellings,
    places: VecDeque<Place>,
    /// Of each place so far, the condition after its last token and that at its end.
    reached: FxHashSet<(ConditionId, ConditionId)>,
    /// The tokens that the empty text gives at its end, such as `EOF`.
    closing_tokens: Vec<Terminal>,
    /// The tokens that select a start, and the kinds of name, which need a declaration.
    no_keywords: Vec<Terminal>,
    samples: FxHashMap<LexerRuleId, Vec<String>>,
    has_tried_words: bool,
    budget: Budget<'static>,
}

pub(super) fn learn(cutter: &Cutter) -> Spellings {
    let grammar = &*cutter.grammar;
    let of_tokens = IndexVec::filled(Vec::new(), grammar.terminals.len());
    let mut learner = Learner {
        cutter,
        grammar,
        learnt: Spellings { of_tokens, ..Spellings::default() },
        places: VecDeque::new(),
        reached: FxHashSet::default(),
        closing_tokens: Vec::new(),
        no_keywords: [&grammar.start_selectors(), Vocabulary::new(grammar).members(Class::Name)].concat(),
        samples: FxHashMap::default(),
        has_tried_words: false,
        budget: Budget::new(MOST_CUTS + CUTS_PER_TOKEN * grammar.terminals.len()),
    };
    if grammar.has_lexer_led_by_parser()
        && let Some(lexer) = cutter.lexer()
    {
        learner.add_in_context(lexer);
    }
    learner.begin();
    while let Some(mut place) = learner.places.pop_front() {
        learner.try_blanks(&mut place);
        match cutter.lexer() {
            Some(lexer) => learner.try_with_lexer(&place, lexer.lexer()),
            None => learner.try_without_lexer(&place),
        }
    }
    if let Some(lexer) = cutter.lexer() {
        learner.add_unseen(lexer);
    }
    learner.learnt
}

impl Learner<'_> {
    fn begin(&mut self) {
        let cut = self.cutter.cut("");
        let (token_count, condition) =
            cut.end.map_or((0, ConditionId::INITIAL), |end| (end.token_count, end.condition));
        for token in &cut.tokens {
            self.add(token.terminal, "", condition, condition);
        }
        self.closing_tokens = cut.tokens[token_count..].iter().map(|token| token.terminal).collect();
        self.add_place(Place { text: String::new(), token_count, condition, last_token_end: (0, condition) });
    }

    /// A contextual lexer may give a token for a text that, standing alone, is another. So each rule is tried by itself.
    fn add_in_context(&mut self, file: &LexerFile) {
        let initial = ConditionId::INITIAL;
        for (rule, results) in file.results(self.grammar).enumerated() {
            let patterns = file.lexer().rules[rule].pattern.iter();
            let samples = Vec::from_iter(patterns.flat_map(|pattern| samples::of(&pattern.regex)));
            let proposed = proposals::ORDINARY.into_iter().chain(samples.iter().map(String::as_str));
            let is_taken = |text: &str| file.takes_in_context(rule, text);
            let Some(&terminal) = results.tokens.first() else {
                let known = self.learnt.separators.entry(initial).or_default();
                known.extend(BLANKS.into_iter().filter(|blank| is_taken(blank)).map(String::from));
                known.sort_by_key(|blank| blank != BLANKS[0]);
                continue;
            };
            for text in proposed.filter(|text| is_taken(text)) {
                if self.add(terminal, text, initial, initial)
                    && let [first] = &mut self.learnt.of_tokens[terminal][..]
                {
                    first.series = proposals::series_after(text);
                    first.series.retain(|other| is_taken(other));
                }
            }
        }
    }

    fn add_place(&mut self, place: Place) {
        if self.reached.insert((place.last_token_end.1, place.condition)) {
            self.learnt.openers.entry(place.condition).or_insert_with(|| place.text.clone());
            self.places.push_back(place);
        }
    }

    fn cut(&self, place: &Place, proposal: &str) -> Option<Cut> {
        self.budget.spend(1);
        (!self.budget.is_spent()).then(|| self.cutter.cut(&format!("{}{proposal}", place.text)))
    }

    /// Where a blank is skipped, one is added to the place, so that no proposal runs into its last token.
    fn try_blanks(&mut self, place: &mut Place) {
        for blank in BLANKS {
            self.try_separator(place, blank);
        }
        if let Some(blank) = self.learnt.separators_in(place.condition).first()
            && place.is_between_tokens()
            && !place.text.is_empty()
        {
            place.text.push_str(blank);
            place.last_token_end.0 = place.text.len();
        }
    }

    fn try_separator(&mut self, place: &Place, text: &str) {
        let end = self.cut(place, text).and_then(|cut| cut.end);
        let is_skipped =
            end.is_some_and(|end| (end.token_count, end.condition) == (place.token_count, place.condition));
        let known = self.learnt.separators.entry(place.condition).or_default();
        if is_skipped && known.len() < MOST_SEPARATORS && !known.iter().any(|other| other == text) {
            known.push(text.to_owned());
        }
    }

    fn try_without_lexer(&mut self, place: &Place) {
        let grammar = self.grammar;
        for sample in grammar.annotations.skips.iter().flat_map(|pattern| samples::of(pattern)) {
            self.try_separator(place, &sample);
        }
        // The textbook's `id` and `num` are their own best spellings.
        for terminal in grammar.real_terminals() {
            let name = grammar.name(terminal);
            let has_pattern = grammar.annotations.patterns.iter().any(|&(other, _)| other == terminal);
            if name.chars().all(char::is_lowercase)
                && !has_pattern
                && grammar.terminals[terminal].text.is_none()
            {
                self.try_text(place, name, Source::NameOf(terminal));
            }
        }
        for text in proposals::ORDINARY {
            self.try_text(place, text, Source::Ordinary);
        }
        for sample in grammar.annotations.patterns.iter().flat_map(|(_, pattern)| samples::of(pattern)) {
            self.try_text(place, &sample, Source::Pattern);
        }
        self.try_names(place);
        // `parse` adds an `EOF` that is not typed.
        if let Some(terminal) = spelling::end_of_file(grammar) {
            let (from, to) = (place.condition, place.condition);
            let spelling = Spelling { text: String::new(), series: Vec::new(), from, to, is_seen: true };
            self.learnt.of_tokens[terminal].insert(0, spelling);
        }
    }

    fn try_with_lexer(&mut self, place: &Place, lexer: &Lexer) {
        let mut has_words = false;
        for text in proposals::ORDINARY {
            has_words |= self.try_text(place, text, Source::Ordinary);
        }
        let mut new_samples = Vec::new();
        let mut closer = None;
        for rule in lexer.rules.indices().filter(|&rule| lexer.is_active(rule, place.condition)) {
            let Some(pattern) = &lexer.rules[rule].pattern else { continue };
            let is_new = !self.samples.contains_key(&rule);
            for sample in self.samples.entry(rule).or_insert_with(|| samples::of(&pattern.regex)).clone() {
                let gives_token = self.try_text(place, &sample, Source::Pattern);
                if gives_token && closer.is_none() && !place.is_between_tokens() {
                    closer = Some(sample.clone());
                }
                if is_new {
                    new_samples.push((rule, sample, gives_token));
                }
            }
        }
        for (rule, sample, gives_token) in new_samples {
            let closer = closer.as_deref().filter(|_| !gives_token).unwrap_or_default();
            self.learnt.of_rules.push((rule, format!("{}{sample}{closer}", place.text)));
        }
        if has_words || place.text.is_empty() {
            self.try_names(place);
            self.try_quoted_words(place, lexer);
        }
    }

    /// Once, at the first place where a word is a token. A keyword may be spelled otherwise than its token is named.
    fn try_quoted_words(&mut self, place: &Place, lexer: &Lexer) {
        if !self.has_tried_words && self.try_text(place, "a", Source::Ordinary) {
            self.has_tried_words = true;
            for word in proposals::quoted_words(&lexer.source.text) {
                self.try_text(place, word, Source::Quoted);
            }
        }
    }

    /// For the tokens that have no spelling yet.
    fn try_names(&mut self, place: &Place) {
        let has_lexer = self.cutter.lexer().is_some();
        for terminal in self.grammar.terminals.indices().filter(|&terminal| terminal > Terminal::ERROR) {
            if self.learnt.of_tokens[terminal].is_empty() && self.grammar.can_be_in_input(terminal) {
                for text in proposals::by_name(self.grammar, terminal, has_lexer) {
                    if self.try_text(place, &text, Source::NameOf(terminal)) {
                        break;
                    }
                }
            }
        }
    }

    /// Cuts a proposal at a place, and notes what it is. Returns whether it is a token.
    fn try_text(&mut self, place: &Place, proposal: &str, source: Source) -> bool {
        let Some(cut) = self.cut(place, proposal) else { return false };
        let Some(end) = cut.end else { return false };
        let text = format!("{}{proposal}", place.text);
        let found = self.new_token(place, &cut, proposal, source);
        if source == Source::Pattern || found.is_some() {
            let is_after_token = end.token_count > place.token_count;
            let is_back = end.condition == place.last_token_end.1;
            let last_token_end =
                if is_after_token { (text.len(), end.condition) } else { place.last_token_end };
            let gives_refused_token =
                cut.tokens[..end.token_count].iter().any(|token| !self.is_usable(token.terminal));
            if (is_after_token || !is_back) && !gives_refused_token {
                let (token_count, condition) = (end.token_count, end.condition);
                self.add_place(Place { text: text.clone(), token_count, condition, last_token_end });
            }
        }
        let Some((terminal, span)) = found else { return false };
        let own_end = span.end().max(place.text.len());
        // A token that only the end of the text brings out would be brought out by the next token as well, and the lexer
        // would then be back where it was.
        let (start, from) = place.last_token_end;
        let to = if end.token_count > place.token_count { end.condition } else { from };
        let is_first = self.learnt.of_tokens[terminal].iter().all(|known| known.from != from);
        if self.add(terminal, &text[start..own_end], from, to) && is_first {
            let mut series = proposals::series_after(&text[place.text.len()..own_end]);
            series.retain(|other| {
                let again = self.cut(place, other).and_then(|cut| self.new_token(place, &cut, other, source));
                again.is_some_and(|(given, _)| given == terminal)
            });
            let lead = &text[start..place.text.len()];
            if let Some(added) = self.learnt.of_tokens[terminal].last_mut() {
                added.series = series.iter().map(|other| format!("{lead}{other}")).collect();
            }
        }
        // What came before may only have changed the condition for good, as `<?php` does.
        if !place.is_between_tokens() && span.start() >= place.text.len() && to == place.condition {
            self.add_place(Place {
                text,
                token_count: end.token_count,
                condition: to,
                last_token_end: (own_end, to),
            });
        }
        true
    }

    /// The token that a proposal has added to those of its place, if it is a spelling of that.
    fn new_token(
        &self,
        place: &Place,
        cut: &Cut,
        proposal: &str,
        source: Source,
    ) -> Option<(Terminal, Span)> {
        let at = place.token_count;
        let token = cut.tokens.get(at)?;
        let is_closing = cut.end?.token_count == at;
        if is_closing && (cut.has_failed || self.closing_tokens.contains(&token.terminal)) {
            return None;
        }
        // Only a pattern may have a trailing context, which is no part of its token.
        let is_whole = token.span.end() == place.text.len() + proposal.len();
        if token.span.start() > place.text.len() || !(is_whole || source == Source::Pattern) {
            return None;
        }
        let named = match source {
            Source::NameOf(named) => named,
            Source::Quoted if cut.guess_at(at).is_some() => return None,
            _ => return Some((token.terminal, token.span)),
        };
        let Some(guess) = cut.guess_at(at) else {
            return (token.terminal == named).then_some((named, token.span));
        };
        // A lookup that cannot be seen is guessed to know each token by its name. That is likely only of a keyword.
        let is_keyword =
            token.terminal == named || spelling::marked_keyword(self.grammar.name(named)).is_some();
        (is_keyword && guess.candidates.contains(&named) && !self.no_keywords.contains(&named))
            .then_some((named, token.span))
    }

    /// Whether a rule has it. The others are what a lexer returns for a fault.
    fn is_usable(&self, terminal: Terminal) -> bool {
        terminal > Terminal::ERROR && self.grammar.is_used(terminal)
    }

    /// Returns whether the spelling is new, and there was room for it.
    fn add(&mut self, terminal: Terminal, text: &str, from: ConditionId, to: ConditionId) -> bool {
        let known = &mut self.learnt.of_tokens[terminal];
        let mut in_condition = known.iter().filter(|spelling| spelling.from == from);
        if terminal == self.grammar.undefined
            || in_condition.clone().count() == MOST_SPELLINGS
            || in_condition.any(|spelling| spelling.text == text)
        {
            return false;
        }
        known.push(Spelling { text: text.to_owned(), series: Vec::new(), from, to, is_seen: true });
        true
    }

    /// A lexer with variables may give a token only after certain others, as one that counts brackets does. Such a token
    /// gets the samples of the rules that name it, to be tried in the sentences that need it.
    fn add_unseen(&mut self, lexer: &LexerFile) {
        for (rule, results) in lexer.results(self.grammar).enumerated() {
            let Some(text) = self.samples.get(&rule).and_then(|samples| samples.first()) else { continue };
            for &terminal in results.tokens.iter().filter(|&&terminal| terminal > Terminal::ERROR) {
                let known = &mut self.learnt.of_tokens[terminal];
                if known.len() < MOST_SPELLINGS && known.iter().all(|spelling| !spelling.is_seen) {
                    let (from, to) = (ConditionId::INITIAL, ConditionId::INITIAL);
                    known.push(Spelling { text: text.clone(), series: Vec::new(), from, to, is_seen: false });
                }
            }
        }
    }
}
