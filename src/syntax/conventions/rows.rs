//! The table of dialects. Bison's row has every fact, and each other row says how it differs from an earlier one.

use super::facts::*;
use crate::base::Dialect;

impl Dialect {
    #[inline]
    pub(crate) fn conventions(self) -> &'static Conventions {
        match self {
            Self::Bison => &BISON,
            Self::Posix => &POSIX,
            Self::Lrama => &LRAMA,
            Self::Arrow => &ARROW,
            Self::Ebnf => &EBNF,
            Self::EbnfInYaccFile => &EBNF_IN_YACC_FILE,
            Self::Menhir => &MENHIR,
            Self::Ocamlyacc => &OCAMLYACC,
            Self::Lark => &LARK,
            Self::Lemon => &LEMON,
            Self::Happy => &HAPPY,
            Self::Jison => &JISON,
            Self::Cup => &CUP,
            Self::Ply => &PLY,
            Self::Lalrpop => &LALRPOP,
            Self::TreeSitter => &TREE_SITTER,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        self.conventions().name
    }

    pub(crate) fn title(self) -> &'static str {
        self.conventions().title
    }

    /// Its title, unless that goes without saying.
    pub(crate) fn notable_title(self) -> Option<&'static str> {
        self.conventions().is_named_in_header.then(|| self.title())
    }

    pub(crate) fn generator(self) -> &'static str {
        self.conventions().generator
    }
}

impl Default for ConflictConventions {
    fn default() -> Self {
        BISON.conflicts
    }
}

const BISON: Conventions = Conventions {
    name: "bison",
    title: "Bison",
    is_named_in_header: false,
    generator: "yacc",
    text: TextConventions {
        shape_of_rule: "name : symbols ;",
        after_symbol: "a symbol, an action, `|` or `;`",
        rule_form: Some(RuleForm::Colon),
        empty_alternative: "/* empty */",
        has_alternatives: true,
        has_rule_modifiers: false,
        signs: Signs::Quoted,
        precedence_override: ["%prec ", ""],
        has_levels: true,
        level_form: LevelForm::Line,
        level_end: "",
        declaration_end_among_rules: " ;",
        separator_is_optional: true,
        other_directives: None,
        has_literal_patterns: false,
        line_comment: "//",
        has_c_comments: true,
        has_conditions: false,
        may_need_preprocessor: false,
    },
    symbols: SymbolConventions {
        undeclared_tokens: UndeclaredTokens::Literals,
        named_references: NamedReferences::Bracketed,
        case_tells_kind: false,
        precedence_declares_tokens: true,
        has_predefined_tokens: true,
        end_marker_name: None,
        quotes_make_names: false,
        aliases_are_examples: false,
        follows_textbook: false,
        can_start_anywhere: false,
        second_level: SecondLevel::DependsOnYacc,
        program_names_start: false,
    },
    sugar: SugarConventions {
        support: SugarSupport::Never,
        library: None,
        defining_directive: None,
        has_inline_mark: false,
        inlines_groups: false,
        shares_groups: false,
        argument_brackets: ['(', ')'],
        inline_mark: "%inline",
        has_tiers: false,
        shares_repetitions: true,
        has_rules_as_arguments: false,
        joins_definitions: false,
        overloads_by_count: false,
        override_makes_mid_rule_action: false,
        shares_actions: false,
        classes_share_precedence: false,
        made_rule_order: MadeRuleOrder::AtFirstUse,
    },
    conflicts: ConflictConventions {
        ielr: IelrSupport::ByDeclaration,
        uses_pager: false,
        rule_precedence: RulePrecedence::LastTerminal,
        ignores_override_without_level: false,
        token_without_level_loses: false,
        rule_without_level_loses: false,
        tells_states_by_item_order: false,
        procedure: Procedure::AgainstShift,
        weighs_reductions: false,
        void_nonassoc: VoidNonassoc::Never,
        counting: Counting::AsBison,
        has_wider_lookaheads: false,
        keeps_unreachable_states: false,
        shares_lookaheads: false,
        always_builds_first_rule: false,
        builds_without_sentences: false,
    },
    parser: ParserConventions {
        has_generator: true,
        bison_extensions: Extensions::IfFileHasOne,
        has_glr: true,
        refuses_conflicts: false,
        has_yacc_macros: true,
        has_own_end_token: false,
        has_defaults_beside_other_actions: true,
        error_recovery: ErrorRecovery::AsYacc,
    },
    checks: &[Check::BisonSlips],
};

const POSIX: Conventions = Conventions {
    name: "posix",
    title: "POSIX yacc",
    is_named_in_header: true,
    parser: ParserConventions { bison_extensions: Extensions::Never, ..BISON.parser },
    checks: &[Check::BisonSlips, Check::BeyondPosix],
    ..BISON
};

const LRAMA: Conventions = Conventions {
    name: "lrama",
    title: "Lrama",
    is_named_in_header: true,
    generator: "Lrama",
    sugar: SugarConventions {
        defining_directive: Some("%rule"),
        overloads_by_count: true,
        override_makes_mid_rule_action: true,
        ..EBNF.sugar
    },
    conflicts: ConflictConventions {
        procedure: Procedure::LongestRule,
        counting: Counting::EachPair,
        keeps_unreachable_states: true,
        ..BISON.conflicts
    },
    parser: ParserConventions { bison_extensions: Extensions::Always, has_glr: false, ..BISON.parser },
    checks: &[Check::BisonSlips, Check::BeyondBison, Check::OverrideBetweenSymbols, Check::DroppedAction],
    ..BISON
};

const ARROW: Conventions = Conventions {
    name: "arrow",
    title: "arrow notation",
    text: TextConventions {
        shape_of_rule: "name -> symbols",
        rule_form: Some(RuleForm::Arrow),
        empty_alternative: "ε",
        signs: Signs::Bare,
        declaration_end_among_rules: "",
        separator_is_optional: false,
        ..BISON.text
    },
    symbols: SymbolConventions {
        undeclared_tokens: UndeclaredTokens::All,
        precedence_declares_tokens: false,
        has_predefined_tokens: false,
        follows_textbook: true,
        ..BISON.symbols
    },
    parser: ParserConventions { has_generator: false, ..POSIX.parser },
    checks: &[],
    ..BISON
};

const EBNF: Conventions = Conventions {
    name: "ebnf",
    title: "EBNF",
    is_named_in_header: true,
    text: TextConventions {
        after_symbol: "a symbol, a bracket or `|`",
        rule_form: None,
        signs: Signs::Quoted,
        ..ARROW.text
    },
    symbols: SymbolConventions { follows_textbook: false, ..ARROW.symbols },
    sugar: SugarConventions {
        support: SugarSupport::Always,
        library: Some(Library::LeftRecursive),
        ..BISON.sugar
    },
    parser: ParserConventions { has_glr: false, ..ARROW.parser },
    ..ARROW
};

const EBNF_IN_YACC_FILE: Conventions = Conventions {
    text: BISON.text,
    symbols: BISON.symbols,
    parser: ParserConventions { has_glr: false, ..POSIX.parser },
    checks: BISON.checks,
    ..EBNF
};

/// The start of the row of each generator that is no yacc for C. It has what they have in common.
const OTHER_GENERATOR: Conventions = Conventions {
    is_named_in_header: true,
    text: TextConventions {
        shape_of_rule: "name : symbols { action }",
        rule_form: None,
        empty_alternative: "",
        signs: Signs::Named,
        declaration_end_among_rules: "",
        separator_is_optional: false,
        other_directives: Some(&[]),
        ..BISON.text
    },
    symbols: SymbolConventions {
        undeclared_tokens: UndeclaredTokens::Only(&[]),
        named_references: NamedReferences::Never,
        second_level: SecondLevel::LastCounts,
        ..EBNF.symbols
    },
    conflicts: ConflictConventions {
        ielr: IelrSupport::Never,
        procedure: Procedure::InTurn,
        counting: Counting::EachLoser,
        keeps_unreachable_states: true,
        ..BISON.conflicts
    },
    parser: ParserConventions {
        has_generator: true,
        bison_extensions: Extensions::Never,
        has_glr: false,
        refuses_conflicts: false,
        has_yacc_macros: false,
        has_own_end_token: true,
        has_defaults_beside_other_actions: true,
        error_recovery: ErrorRecovery::Other("so after the first error its parser may do otherwise"),
    },
    checks: &[],
    ..BISON
};

const OCAMLYACC: Conventions = Conventions {
    name: "ocamlyacc",
    title: "ocamlyacc",
    generator: "ocamlyacc",
    text: TextConventions {
        after_symbol: "`|` or the next rule",
        has_rule_modifiers: true,
        other_directives: Some(&["%token"]),
        ..OTHER_GENERATOR.text
    },
    symbols: SymbolConventions {
        aliases_are_examples: true,
        end_marker_name: Some("EOF"),
        ..OTHER_GENERATOR.symbols
    },
    sugar: SugarConventions { shares_actions: true, ..OTHER_GENERATOR.sugar },
    conflicts: ConflictConventions {
        procedure: Procedure::InTurnPastNonassoc,
        void_nonassoc: VoidNonassoc::WithoutShifts,
        counting: Counting::AgainstWinnerSoFar,
        ..OTHER_GENERATOR.conflicts
    },
    parser: ParserConventions {
        has_defaults_beside_other_actions: false,
        error_recovery: ErrorRecovery::AsYacc,
        ..OTHER_GENERATOR.parser
    },
    checks: &[Check::UntypedStart],
    ..OTHER_GENERATOR
};

const MENHIR: Conventions = Conventions {
    name: "menhir",
    title: "Menhir",
    generator: "Menhir",
    text: OCAMLYACC.text,
    symbols: SymbolConventions {
        second_level: SecondLevel::Refused,
        named_references: NamedReferences::Punned,
        case_tells_kind: true,
        end_marker_name: None,
        ..OCAMLYACC.symbols
    },
    sugar: SugarConventions {
        support: SugarSupport::Always,
        library: Some(Library::RightRecursive),
        has_inline_mark: true,
        inlines_groups: true,
        has_rules_as_arguments: true,
        joins_definitions: true,
        made_rule_order: MadeRuleOrder::AtDefinition,
        ..OCAMLYACC.sugar
    },
    conflicts: ConflictConventions {
        ielr: IelrSupport::ByDefault { lalr_option: "--lalr" },
        uses_pager: true,
        procedure: Procedure::Unanimous,
        void_nonassoc: VoidNonassoc::AfterSeveralRules,
        keeps_unreachable_states: false,
        ..OTHER_GENERATOR.conflicts
    },
    parser: ParserConventions { has_defaults_beside_other_actions: false, ..OTHER_GENERATOR.parser },
    checks: &[
        Check::LiteralWithPrecedence,
        Check::OverrideWithoutDeclaration,
        Check::MissingAction,
        Check::SecondDefinition,
        Check::InlinedOverride,
        Check::UntypedStart,
        Check::EmptyStart,
        Check::Endless,
        Check::EndOfStream,
        Check::UnorderedRules,
    ],
    ..OTHER_GENERATOR
};

const LARK: Conventions = Conventions {
    name: "lark",
    title: "Lark",
    generator: "Lark",
    text: TextConventions {
        shape_of_rule: "name: symbols",
        after_symbol: "a symbol, `|`, `->` or the end of the line",
        has_rule_modifiers: true,
        has_levels: false,
        has_c_comments: false,
        ..OTHER_GENERATOR.text
    },
    symbols: SymbolConventions {
        case_tells_kind: true,
        program_names_start: true,
        ..OTHER_GENERATOR.symbols
    },
    sugar: SugarConventions { support: SugarSupport::InRulesAndTerminals, ..OTHER_GENERATOR.sugar },
    conflicts: ConflictConventions {
        procedure: Procedure::ByPriority,
        counting: Counting::AsBison,
        has_wider_lookaheads: true,
        ..OTHER_GENERATOR.conflicts
    },
    parser: ParserConventions {
        has_own_end_token: false,
        has_defaults_beside_other_actions: false,
        ..OTHER_GENERATOR.parser
    },
    checks: &[Check::TiedReductions],
    ..OTHER_GENERATOR
};

const LEMON: Conventions = Conventions {
    name: "lemon",
    title: "Lemon",
    generator: "Lemon",
    text: TextConventions {
        shape_of_rule: "name ::= symbols.",
        has_alternatives: false,
        precedence_override: ["[", "]"],
        level_end: ".",
        has_conditions: true,
        ..OTHER_GENERATOR.text
    },
    symbols: SymbolConventions {
        undeclared_tokens: UndeclaredTokens::Capitalized,
        case_tells_kind: true,
        second_level: SecondLevel::Refused,
        ..OTHER_GENERATOR.symbols
    },
    sugar: SugarConventions {
        support: SugarSupport::Always,
        inlines_groups: true,
        classes_share_precedence: true,
        ..OTHER_GENERATOR.sugar
    },
    conflicts: ConflictConventions {
        rule_precedence: RulePrecedence::FirstThatHasOne,
        weighs_reductions: true,
        void_nonassoc: VoidNonassoc::WithoutTransitions,
        builds_without_sentences: true,
        ..OTHER_GENERATOR.conflicts
    },
    checks: &[Check::LowercaseWithPrecedence, Check::StartInRule, Check::ShiftShift, Check::NeverReduced],
    ..OTHER_GENERATOR
};

const LALRPOP: Conventions = Conventions {
    name: "lalrpop",
    title: "LALRPOP",
    generator: "LALRPOP",
    text: TextConventions {
        shape_of_rule: "Name: Type = { symbols => action };",
        after_symbol: "a symbol, `=>` or the end of the right side",
        has_rule_modifiers: true,
        has_levels: false,
        has_literal_patterns: true,
        has_conditions: true,
        ..OTHER_GENERATOR.text
    },
    symbols: SymbolConventions { undeclared_tokens: UndeclaredTokens::Literals, ..OTHER_GENERATOR.symbols },
    sugar: SugarConventions {
        support: SugarSupport::Always,
        library: Some(Library::SignsAlone),
        has_inline_mark: true,
        shares_groups: true,
        argument_brackets: ['<', '>'],
        inline_mark: "#[inline]",
        has_tiers: true,
        made_rule_order: MadeRuleOrder::AtDefinition,
        ..OTHER_GENERATOR.sugar
    },
    conflicts: ConflictConventions {
        ielr: IelrSupport::Always,
        counting: Counting::AsBison,
        ..OTHER_GENERATOR.conflicts
    },
    parser: ParserConventions { refuses_conflicts: true, ..PLY.parser },
    checks: &[Check::SecondDefinition, Check::MissingStart, Check::UnlistedLiteral],
    ..OTHER_GENERATOR
};

const PLY: Conventions = Conventions {
    name: "ply",
    title: "PLY",
    generator: "PLY",
    text: TextConventions {
        shape_of_rule: "name : symbols",
        signs: Signs::Quoted,
        level_form: LevelForm::Tuple,
        line_comment: "#",
        has_c_comments: false,
        ..OTHER_GENERATOR.text
    },
    symbols: SymbolConventions {
        undeclared_tokens: UndeclaredTokens::AllWithoutList,
        can_start_anywhere: true,
        second_level: SecondLevel::FirstCounts,
        ..OTHER_GENERATOR.symbols
    },
    conflicts: ConflictConventions {
        has_wider_lookaheads: true,
        token_without_level_loses: true,
        tells_states_by_item_order: true,
        procedure: Procedure::AsListed,
        ..OTHER_GENERATOR.conflicts
    },
    parser: ParserConventions {
        has_own_end_token: false,
        has_defaults_beside_other_actions: false,
        ..OTHER_GENERATOR.parser
    },
    checks: &[
        Check::OverrideWithoutLevel,
        Check::LevelOfUnknownName,
        Check::RepeatedRule,
        Check::EndlessNonterminal,
        Check::ListedCells,
    ],
    ..OTHER_GENERATOR
};

const HAPPY: Conventions = Conventions {
    name: "happy",
    title: "Happy",
    generator: "Happy",
    text: TextConventions {
        other_directives: Some(&["%expect"]),
        line_comment: "--",
        has_c_comments: false,
        may_need_preprocessor: true,
        ..OTHER_GENERATOR.text
    },
    symbols: SymbolConventions {
        // Its second token for error recovery.
        undeclared_tokens: UndeclaredTokens::Only(&["catch"]),
        quotes_make_names: true,
        second_level: SecondLevel::FirstCounts,
        ..OTHER_GENERATOR.symbols
    },
    sugar: SugarConventions {
        support: SugarSupport::Always,
        made_rule_order: MadeRuleOrder::LastByName,
        ..OTHER_GENERATOR.sugar
    },
    conflicts: ConflictConventions {
        procedure: Procedure::InTurnByItem,
        weighs_reductions: true,
        counting: Counting::EachCell,
        always_builds_first_rule: true,
        builds_without_sentences: true,
        ..OTHER_GENERATOR.conflicts
    },
    parser: ParserConventions {
        error_recovery: ErrorRecovery::Other(
            "which takes `error` as the next token and pops nothing, and so may accept this input",
        ),
        ..OTHER_GENERATOR.parser
    },
    checks: &[Check::OverrideWithoutLevel, Check::ScatteredDefinition],
    ..OTHER_GENERATOR
};

const JISON: Conventions = Conventions {
    name: "jison",
    title: "Jison",
    generator: "Jison",
    text: TextConventions { shape_of_rule: "name : symbols ;", signs: Signs::Quoted, ..OTHER_GENERATOR.text },
    symbols: SymbolConventions {
        undeclared_tokens: UndeclaredTokens::All,
        named_references: NamedReferences::Numbered,
        ..OTHER_GENERATOR.symbols
    },
    sugar: SugarConventions {
        support: SugarSupport::AfterEbnfDirective,
        library: Some(Library::LeftRecursive),
        shares_repetitions: false,
        made_rule_order: MadeRuleOrder::Last,
        ..OTHER_GENERATOR.sugar
    },
    conflicts: ConflictConventions {
        rule_precedence: RulePrecedence::FirstThatHasOne,
        ignores_override_without_level: true,
        procedure: Procedure::FirstItemStays,
        shares_lookaheads: true,
        ..OTHER_GENERATOR.conflicts
    },
    checks: &[Check::SkippedSigns, Check::MissingSemicolon, Check::EmptiedState],
    ..OTHER_GENERATOR
};

const CUP: Conventions = Conventions {
    name: "cup",
    title: "CUP",
    generator: "CUP",
    text: TextConventions {
        shape_of_rule: "name ::= symbols ;",
        after_symbol: "a symbol, an action, `|` or `;`",
        level_form: LevelForm::Statement,
        level_end: ";",
        ..OTHER_GENERATOR.text
    },
    conflicts: ConflictConventions {
        token_without_level_loses: true,
        rule_without_level_loses: true,
        procedure: Procedure::EarliestRule,
        counting: Counting::EachPairUnweighed,
        ..OTHER_GENERATOR.conflicts
    },
    parser: ParserConventions {
        has_own_end_token: false,
        has_defaults_beside_other_actions: false,
        ..OTHER_GENERATOR.parser
    },
    checks: &[Check::SkippedSigns, Check::OverrideNotLast, Check::StrictDeclarations],
    ..OTHER_GENERATOR
};

const TREE_SITTER: Conventions = Conventions {
    name: "tree-sitter",
    title: "tree-sitter",
    generator: "tree-sitter",
    text: TextConventions {
        shape_of_rule: "name: $ => seq(…),",
        after_symbol: "a name such as `$.value`, a literal, or a call such as `seq(…)`",
        has_rule_modifiers: true,
        has_levels: false,
        ..OTHER_GENERATOR.text
    },
    sugar: SugarConventions { support: SugarSupport::AsCalls, ..OTHER_GENERATOR.sugar },
    conflicts: ConflictConventions {
        ielr: IelrSupport::Always,
        procedure: Procedure::ByPosition,
        builds_without_sentences: true,
        counting: Counting::EachCell,
        ..OTHER_GENERATOR.conflicts
    },
    parser: ParserConventions {
        refuses_conflicts: true,
        has_own_end_token: false,
        has_defaults_beside_other_actions: false,
        ..OTHER_GENERATOR.parser
    },
    ..OTHER_GENERATOR
};
