//! Small random grammars, from a fixed seed. The comparison with Bison shares this file.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub fn seeded(cases: u32) -> Config {
    let seed = std::env::var("SEED").ok().and_then(|seed| seed.parse().ok()).unwrap_or(1);
    Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() }
}

/// Grammars over `a` to `d`, some with useless rules, cycles or empty rules. Each has a sentence.
pub fn grammar_text(with_precedence: bool) -> impl Strategy<Value = String> {
    const SYMBOLS: [&str; 10] = ["a", "b", "c", "d", "a", "b", "S", "A", "B", "C"];
    const KINDS: [&str; 4] = ["%left", "%right", "%nonassoc", "%precedence"];
    let alternative = (vec(0..SYMBOLS.len(), 0..4), 0..30usize);
    (vec(vec(alternative, 1..4), 4), vec(0..7usize, 4), vec(0..4usize, 3)).prop_map(
        move |(rules, levels, kinds)| {
            let mut text = String::from("%token a b c d\n");
            for (level, &kind) in kinds.iter().enumerate().filter(|_| with_precedence) {
                let members: Vec<_> =
                    (0..4).filter(|&token| levels[token] / 2 == level).map(|token| SYMBOLS[token]).collect();
                text.extend(
                    (!members.is_empty()).then(|| format!("{} {}\n", KINDS[kind], members.join(" "))),
                );
            }
            text += "%%\n";
            for (lhs, alternatives) in SYMBOLS[6..].iter().zip(rules) {
                for (rhs, mark) in alternatives {
                    let rhs: Vec<_> = rhs.into_iter().map(|symbol| SYMBOLS[symbol]).collect();
                    let mark = if with_precedence && mark < 4 {
                        format!(" %prec {}", SYMBOLS[mark])
                    } else {
                        String::new()
                    };
                    text += &format!("{lhs} : {}{mark} ;\n", rhs.join(" "));
                }
            }
            text + "S : d ;\n"
        },
    )
}
