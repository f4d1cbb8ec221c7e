//! The columns of the table of dialects: each thing in which one parser generator differs from another.

use crate::syntax::Keyword;

/// What one generator reads, builds and refuses.
#[derive(Debug)]
pub(crate) struct Conventions {
    /// As on the command line and in JSON.
    pub(super) name: &'static str,
    /// As a message names the dialect.
    pub(crate) title: &'static str,
    /// Whether a header names it. Bison's notation and plain arrows go without saying.
    pub(super) is_named_in_header: bool,
    /// The program whose way of settling conflicts is followed, as a message names it.
    pub(super) generator: &'static str,
    pub(crate) text: TextConventions,
    pub(crate) symbols: SymbolConventions,
    pub(crate) sugar: SugarConventions,
    pub(crate) conflicts: ConflictConventions,
    pub(crate) parser: ParserConventions,
    /// What lrdbg warns of in this dialect, beside the warnings that every dialect gets.
    pub(crate) checks: &'static [Check],
}

impl Conventions {
    /// Whether an edit can add a declaration that starts with this directive.
    pub(crate) fn has_directive(&self, name: &str) -> bool {
        let is_level = matches!(name, "%left" | "%right" | "%nonassoc");
        if Keyword::of(name) == Keyword::Spacing {
            return self.text.signs == Signs::Bare;
        }
        match self.text.other_directives {
            Some(others) => (is_level && self.text.has_levels) || others.contains(&name),
            None => Keyword::declaration_names().any(|known| known == name),
        }
    }
}

// Text

/// How a file is written. Syntax errors describe this, and edits keep to it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TextConventions {
    /// A rule in outline, for a syntax error.
    pub(in crate::syntax) shape_of_rule: &'static str,
    /// What a right side can go on with, for a syntax error.
    pub(in crate::syntax) after_symbol: &'static str,
    /// How an edit writes a rule. `None` if a rule needs more than lrdbg can make up, such as an action.
    pub(crate) rule_form: Option<RuleForm>,
    /// How an edit writes an empty right side in a file that has none to copy.
    pub(in crate::syntax) empty_alternative: &'static str,
    /// Whether one rule can have several right sides, with bars between them.
    pub(crate) has_alternatives: bool,
    /// Whether a directive before a rule only modifies it, as `%public` does. Otherwise such a rule counts as a
    /// declaration, as Lrama's `%rule` and Lemon's `%token_class` do.
    pub(in crate::syntax) has_rule_modifiers: bool,
    pub(crate) signs: Signs,
    /// What stands before and after the token that gives a rule its precedence.
    pub(crate) precedence_override: [&'static str; 2],
    /// Whether tokens can be given a precedence at all.
    pub(crate) has_levels: bool,
    pub(crate) level_form: LevelForm,
    /// What ends a precedence line.
    pub(crate) level_end: &'static str,
    /// What also ends a declaration that stands among the rules.
    pub(crate) declaration_end_among_rules: &'static str,
    /// Whether a file of rules alone is read without `%%`, and needs one as soon as it gets a declaration.
    pub(crate) separator_is_optional: bool,
    /// The directives that an edit can add beside `%left`, `%right` and `%nonassoc`. `None` for all of Bison's.
    pub(super) other_directives: Option<&'static [&'static str]>,
    /// Whether the literals of the rules are the patterns of a lexer, which a `match` may rank and rename.
    pub(crate) has_literal_patterns: bool,
    /// What opens a comment that ends with its line.
    pub(crate) line_comment: &'static str,
    /// Whether `/* … */` is a comment.
    pub(crate) has_c_comments: bool,
    /// Whether `%if` or `#[cfg]` hides parts of the file.
    pub(crate) has_conditions: bool,
    /// Whether builds often run the file through the C preprocessor, so that it may have lines with `#`.
    pub(in crate::syntax) may_need_preprocessor: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RuleForm {
    /// `sum : sum '+' NUM { action }`
    Colon,
    /// `sum -> sum + NUM`, with no action.
    Arrow,
}

/// How an edit writes a level of precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LevelForm {
    /// `%left PLUS MINUS`
    Line,
    /// `precedence left PLUS, MINUS;`. Every name is declared on a line of its own kind, and `%prec` ends its rule.
    Statement,
    /// `('left', 'PLUS', 'MINUS'),`
    Tuple,
}

/// How a rule writes a token such as `+`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Signs {
    /// As it is. Only blanks then part one symbol from the next.
    Bare,
    /// In quotes.
    Quoted,
    /// By a name or an alias that the file gives it.
    Named,
}

// Symbols

/// What the names in a file stand for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SymbolConventions {
    pub(crate) undeclared_tokens: UndeclaredTokens,
    /// Whether a precedence line or a `%prec` declares the tokens that it names.
    pub(crate) precedence_declares_tokens: bool,
    /// Whether `YYEOF`, `YYerror` and `YYUNDEF` are there without a declaration.
    pub(crate) has_predefined_tokens: bool,
    /// The name of a token that is the end marker, if the file declares it and no rule has it.
    pub(crate) end_marker_name: Option<&'static str>,
    /// Whether quotes only make a name of odd characters. Such a name is no literal, and may have a rule.
    pub(crate) quotes_make_names: bool,
    /// Whether an alias that no rule uses is only an example of its token, such as `"42"`, and no name for it.
    pub(crate) aliases_are_examples: bool,
    /// Whether the start symbol is an argument of the generator, so that `--start` can name any nonterminal.
    pub(crate) can_start_anywhere: bool,
    pub(crate) second_level: SecondLevel,
    /// Whether the program names the start symbol, and the file does not. The table is then for that one alone.
    pub(crate) program_names_start: bool,
    pub(crate) named_references: NamedReferences,
    /// Whether the name of a token must start with a capital, and that of a nonterminal must not.
    pub(crate) case_tells_kind: bool,
    /// Whether the grammar is shown as a textbook shows it: rule 0 is `S' → S`, which the file may have itself, FIRST
    /// has ε in it, and an input may end in `$`.
    pub(crate) follows_textbook: bool,
}

/// Which names with no rule are tokens without a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UndeclaredTokens {
    All,
    Literals,
    Capitalized,
    /// Those in quotes. But all are if the file declares none, and so has its list of tokens from another.
    AllWithoutList,
    Only(&'static [&'static str]),
}

/// How an action can call a symbol's value by the symbol's own name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NamedReferences {
    Never,
    /// `$expr`, `@expr` or `$[dashed-name]`
    Bracketed,
    /// `$expr`, or `$expr2` for the second `expr` of the right side.
    Numbered,
    /// `expr`, if the right side has `~ = expr`.
    Punned,
}

/// What becomes of a token that stands on two precedence lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SecondLevel {
    Refused,
    FirstCounts,
    LastCounts,
    /// Berkeley yacc takes the last, and Bison refuses the file.
    DependsOnYacc,
}

// Sugar

/// How notation such as `x*`, `(a | b)` and `list(x)` becomes plain rules.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SugarConventions {
    pub(crate) support: SugarSupport,
    pub(crate) library: Option<Library>,
    /// The directive that opens a rule with parameters, if that needs one.
    pub(crate) defining_directive: Option<&'static str>,
    /// Whether any rule can be marked `%inline` where it stands, or be defined with `==`. The generator then writes
    /// it out with its actions, and the rules that one right side makes share that side's `%prec`.
    pub(crate) has_inline_mark: bool,
    /// Whether a group with a bar in it is written out where it stands. Otherwise it becomes a nonterminal.
    pub(crate) inlines_groups: bool,
    /// Whether two groups with the same symbols are one, and a group of one symbol is not just that symbol. It matters
    /// in `(a b)+`.
    pub(crate) shares_groups: bool,
    /// What stands around the arguments of a rule with parameters.
    pub(crate) argument_brackets: [char; 2],
    /// How `fix` and messages write the inline mark.
    pub(crate) inline_mark: &'static str,
    /// Whether attributes give the right sides levels, each of which becomes a nonterminal.
    pub(crate) has_tiers: bool,
    /// Whether two uses of `x*` are one nonterminal.
    pub(crate) shares_repetitions: bool,
    /// Whether a rule with parameters can be the argument of another.
    pub(crate) has_rules_as_arguments: bool,
    /// Whether two definitions of one name are joined. Otherwise the later one counts.
    pub(crate) joins_definitions: bool,
    /// Whether two rules of one name stay apart if their numbers of parameters differ.
    pub(crate) overloads_by_count: bool,
    /// Whether an action that stands before a `%prec` is a mid-rule action, even if no symbol follows.
    pub(crate) override_makes_mid_rule_action: bool,
    /// Whether right sides can share the action after the last of them, and so a `%prec` after that action.
    pub(crate) shares_actions: bool,
    /// Whether each rule that is made from `A|B` looks at both tokens for its precedence.
    pub(crate) classes_share_precedence: bool,
    pub(crate) made_rule_order: MadeRuleOrder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SugarSupport {
    Never,
    /// Without the line `%ebnf`, the generator passes over the signs.
    AfterEbnfDirective,
    Always,
    /// Terminals are defined in the same notation, and both can be imported. `grammar/lower/lark` does all the lowering.
    InRulesAndTerminals,
    /// Rules and tokens are calls such as `seq` and `repeat`. `grammar/lower/tree_sitter` does all the lowering.
    AsCalls,
}

/// The rules with parameters that a file can use without defining them. `?`, `*` and `+` come from them too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Library {
    /// Lrama's
    LeftRecursive,
    /// Menhir's
    RightRecursive,
    /// LALRPOP's, which has only the three signs. `x?` and `x*` are written out where they stand.
    SignsAlone,
}

/// Where the rules of a nonterminal such as `list(x)` go among the others. That order settles a conflict between
/// two reductions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MadeRuleOrder {
    /// Just before the rule that first uses it.
    AtFirstUse,
    /// Where its definition stands, and last if that is in the library.
    AtDefinition,
    /// After the file's own rules, in the order of use.
    Last,
    /// After the file's own rules, in the order of their names.
    LastByName,
}

// Conflicts

/// How a table is built, and how its conflicts are settled and counted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ConflictConventions {
    pub(crate) ielr: IelrSupport,
    /// Whether it builds Pager's automaton, and not LALR's, unless it is told otherwise.
    pub(crate) uses_pager: bool,
    pub(crate) rule_precedence: RulePrecedence,
    /// Whether a `%prec` whose token has no level is passed over. Otherwise the rule then has no precedence.
    pub(crate) ignores_override_without_level: bool,
    /// Whether a rule that has a level beats a token that has none, with no conflict.
    pub(crate) token_without_level_loses: bool,
    /// Whether a token that has a level beats a rule that has none, with no conflict.
    pub(crate) rule_without_level_loses: bool,
    /// Whether two states with the same items stay apart if those were found in different orders.
    pub(crate) tells_states_by_item_order: bool,
    pub(crate) procedure: Procedure,
    /// Whether of two reductions, the one with the tighter precedence wins.
    pub(crate) weighs_reductions: bool,
    pub(crate) void_nonassoc: VoidNonassoc,
    pub(crate) counting: Counting,
    /// Whether its LALR table has the further lookaheads of `table/lalr/wider.rs`.
    pub(crate) has_wider_lookaheads: bool,
    /// Whether conflicts count in the states that precedence has cut off.
    pub(crate) keeps_unreachable_states: bool,
    /// Whether LALR gives a reduction the lookaheads of all in its state that have the same right side.
    pub(crate) shares_lookaheads: bool,
    /// Whether the file's first rule gets states even if no start symbol uses it.
    pub(crate) always_builds_first_rule: bool,
    /// Whether a table is built even if the start symbol derives no sentence.
    pub(crate) builds_without_sentences: bool,
}

impl ConflictConventions {
    /// Whether its LALR table may reduce on a token that cannot come next.
    pub(crate) fn adds_lookaheads(&self) -> bool {
        self.shares_lookaheads || self.has_wider_lookaheads
    }
}

/// Whether the generator can split LALR's states, so that only the conflicts of the canonical table stay.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum IelrSupport {
    Never,
    /// With `%define lr.type ielr`.
    ByDeclaration,
    Always,
    /// Unless it is run with this option.
    ByDefault {
        lalr_option: &'static str,
    },
}

/// Which token gives its precedence to a rule that names none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RulePrecedence {
    /// Even if it has none.
    LastTerminal,
    FirstThatHasOne,
}

/// How the actions in a cell are narrowed down to one. `table/precedence.rs` has each in full.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Procedure {
    /// Each reduction is weighed against the shift.
    AgainstShift,
    /// The same, but several reductions must all give way or none does.
    Unanimous,
    /// Each action meets the winner so far, and a tie goes to the earlier.
    InTurn,
    /// The same, but `%nonassoc` does not end the contest: a later reduction may still beat the shift.
    InTurnPastNonassoc,
    /// The same in the order of the items, and a tie between reductions goes to the later.
    InTurnByItem,
    /// The reductions meet what the cell holds in the order of their items, and the first to get the cell keeps it.
    FirstItemStays,
    /// Each reduction can remove the shift, and the longest then gets the cell.
    LongestRule,
    /// The reduction whose nonterminal has the highest priority beats the others, and a shift beats that.
    ByPriority,
    /// The earliest rule beats the other reductions, and only it is weighed against the shift.
    EarliestRule,
    /// Each item's action meets what the cell holds, in the order in which the items were found. It counts its own
    /// conflicts. `table/as_listed.rs` has it.
    AsListed,
    /// Each item has the precedence of the place of its dot. `table/by_position.rs` has it.
    ByPosition,
}

/// In which states with one reduction the parser reduces without looking, even on a token that `%nonassoc` forbids.
/// `table/nonassoc.rs` has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VoidNonassoc {
    Never,
    /// Those that have no shift left.
    WithoutShifts,
    /// Those that have no goto either. A reduction that `%nonassoc` forbids counts as one that the state has.
    WithoutTransitions,
    /// Those that have no shift left, if each cell that `%nonassoc` emptied had several reductions.
    AfterSeveralRules,
}

/// What a cell with a shift and `n` reductions adds to the totals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Counting {
    /// One shift/reduce conflict and `n - 1` reduce/reduce conflicts.
    AsBison,
    /// `n` shift/reduce conflicts.
    EachLoser,
    /// The same until a reduction has beaten the shift. Each one after that is a reduce/reduce conflict.
    AgainstWinnerSoFar,
    /// One shift/reduce conflict. A cell with only reductions is one conflict too, however many they are.
    EachCell,
    /// A shift/reduce conflict for each reduction that precedence did not weigh. Two rules that meet in a state are
    /// one reduce/reduce conflict, however many cells they share.
    EachPair,
    /// The same, but in a cell with several reductions, each conflicts with the shift whatever precedence says.
    EachPairUnweighed,
}

// The parser

/// What parsers the generator can make, and how they behave.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ParserConventions {
    /// Whether the file is input to some program. If not, lrdbg alone reads it, and it may declare anything.
    pub(crate) has_generator: bool,
    pub(in crate::syntax) bison_extensions: Extensions,
    /// Whether `%glr-parser` makes a parser that follows every action of a conflict.
    pub(crate) has_glr: bool,
    /// Whether the generator builds no parser for a grammar that has any conflict.
    pub(crate) refuses_conflicts: bool,
    /// Whether `yyerrok`, `YYERROR` and their like in an action steer the parser.
    pub(crate) has_yacc_macros: bool,
    /// Whether grammars by custom end in a token of their own, such as `EOF`, which a typed input leaves out.
    pub(crate) has_own_end_token: bool,
    /// Whether a state that has other actions too fills its blanks with its commonest reduction.
    pub(crate) has_defaults_beside_other_actions: bool,
    pub(crate) error_recovery: ErrorRecovery,
}

/// Whether the program that builds a file takes `%precedence` and `%define`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::syntax) enum Extensions {
    Never,
    /// The file may be meant for any yacc, unless it already has something that only Bison takes.
    IfFileHasOne,
    Always,
}

/// What the parser does with `error` rules. lrdbg always does as yacc does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ErrorRecovery {
    AsYacc,
    /// With the clause that tells the user what may differ.
    Other(&'static str),
}

// Checks

/// Something that only some generators refuse or report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Check {
    /// Slips that Bison refuses or ignores, such as `$3` in a rule of two symbols or `%empty` in one that is not empty.
    BisonSlips,
    /// A directive or a label that POSIX yacc does not have.
    BeyondPosix,
    /// Notation that Bison refuses, in a file that may have been meant for Bison.
    BeyondBison,
    /// A sign in a rule that the generator passes over without a word.
    SkippedSigns,
    /// A literal is given a precedence.
    LiteralWithPrecedence,
    /// A name that does not start with a capital is given a precedence.
    LowercaseWithPrecedence,
    /// A `%prec` names a token that is on no precedence line.
    OverrideWithoutLevel,
    /// A `%prec` names a token that is neither on a precedence line nor declared.
    OverrideWithoutDeclaration,
    /// A name has a precedence, and is neither a token nor in a `%prec`.
    LevelOfUnknownName,
    /// No rule is marked as a start symbol.
    MissingStart,
    /// The file lists its tokens, and a rule has a literal that is not among them.
    UnlistedLiteral,
    /// A nonterminal has the same right side twice.
    RepeatedRule,
    /// A nonterminal derives no string of tokens.
    EndlessNonterminal,
    /// A cell that `nonassoc` empties is filled again, or is all that its state has; or accepting is in a conflict.
    ListedCells,
    /// A rule's last right side has no action.
    MissingAction,
    /// A rule does not end in `;`.
    MissingSemicolon,
    /// A nonterminal has two rules that are not `%public`.
    SecondDefinition,
    /// A nonterminal has two rules with another's between them.
    ScatteredDefinition,
    /// A symbol follows a `%prec` that itself follows a symbol.
    OverrideBetweenSymbols,
    /// A rule with parameters has a mid-rule action, which the generator drops.
    DroppedAction,
    /// All that a state has is one cell, which `%nonassoc` empties.
    EmptiedState,
    /// Something follows a rule's `%prec`, if only its action.
    OverrideNotLast,
    /// A name is declared twice or not at all, or the parts of the file are out of order.
    StrictDeclarations,
    /// The start symbol stands on a right side.
    StartInRule,
    /// An inline rule with a `%prec` is used elsewhere than last, or in a rule that has its own.
    InlinedOverride,
    /// No start symbol is declared, or one has no type.
    UntypedStart,
    /// A start symbol derives only the empty sentence.
    EmptyStart,
    /// The grammar has a cycle or hidden left recursion.
    Endless,
    /// A rule is reduced in no state.
    NeverReduced,
    /// The parser has no end marker, and a state could both stop and read on.
    EndOfStream,
    /// Two reductions conflict whose rules have no order: one is a library's, or one right side makes both.
    UnorderedRules,
    /// Two reductions conflict, for which the generator builds no parser.
    TiedReductions,
    /// A state shifts one token both as a member of a class such as `A|B` and otherwise.
    ShiftShift,
}
