//! `scade explain`: a code in, its section of the pages in `errors/` out.

use std::io::Write;

use crate::failure::Failure;

const PAGES: &[&str] = &[
    include_str!("../errors/syntax.md"),
    include_str!("../errors/namespace.md"),
    include_str!("../errors/type.md"),
    include_str!("../errors/clock.md"),
    include_str!("../errors/causality.md"),
    include_str!("../errors/initialization.md"),
    include_str!("../errors/limit.md"),
    include_str!("../errors/warning.md"),
];

/// Writes the section for `code`, or the title of every section.
pub fn explain(code: Option<&str>, out: &mut dyn Write) -> Result<(), Failure> {
    let mut sections = PAGES.iter().flat_map(|page| page.split("\n## ").skip(1));
    let Some(code) = code else {
        return Ok(sections.try_for_each(|section| writeln!(out, "{}", section.lines().next().unwrap_or("")))?);
    };
    let title = format!("{}:", code.trim_matches(['[', ']']).to_uppercase());
    let Some(section) = sections.find(|section| section.starts_with(&title)) else {
        return Err(Failure::Input(format!("there is no code `{code}`; `scade explain` lists them all")));
    };
    let mut indent = "";
    for line in section.trim_end().lines() {
        match line.strip_prefix("```") {
            Some("") => indent = "",
            Some(language) => {
                writeln!(out, "{}", if language.contains("wrong") { "Wrong:" } else { "Mended:" })?;
                indent = "    ";
            }
            None => writeln!(out, "{}", [indent, line].concat().trim_end())?,
        }
    }
    Ok(())
}
