pub struct Setup {
    pub path: Option<std::path::PathBuf>,
    pub approach: Option<crate::table::Approach>,
    pub recovery: Option<crate::parse::Recovery>,
    pub lexer: Option<crate::input::FlexLexer>,
    pub input: Option<crate::input::RawInput>,
    pub state: Option<usize>,
    pub limits: crate::base::Limits,
    pub is_ascii: bool,
    pub grammar: std::sync::Arc<crate::grammar::Grammar>,
}
pub fn run(_: Setup) -> anyhow::Result<()> {
    anyhow::bail!("the screen is not built yet")
}
