//! A line that Urd wants in the settings of another tool.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::Path,
};

use urd_workspace::disk::when_free;

pub(crate) struct ToolRule {
    pub(crate) file: &'static str,
    pub(crate) reason: &'static str,
    pub(crate) rule: &'static str,
}

pub(crate) const KEEP_FORMATTER_AWAY: ToolRule = ToolRule {
    file: ".prettierignore",
    reason: "A Markdown formatter would turn Urd's choices into prose.",
    rule: "*.urd.md",
};

impl ToolRule {
    #[expect(clippy::disallowed_methods, reason = "this file is no source")]
    pub(crate) fn is_in(&self, dir: &Path) -> bool {
        let text = fs::read(dir.join(self.file)).unwrap_or_default();
        let has_rule = |line: &str| {
            self.rule.split(' ').all(|word| line.split_whitespace().any(|written| written == word))
        };
        String::from_utf8_lossy(&text).lines().filter(|line| !line.starts_with('#')).any(has_rule)
    }

    /// Adds the rule to the file in `dir`. If the file is there already, the rule goes at its end.
    pub(crate) fn add_in(&self, dir: &Path) -> io::Result<()> {
        if self.is_in(dir) {
            return Ok(());
        }
        let mut file =
            when_free(|| File::options().create(true).append(true).open(dir.join(self.file)))?;
        let gap = if file.metadata()?.len() == 0 { "" } else { "\n" };
        file.write_all(format!("{gap}# {}\n{}\n", self.reason, self.rule).as_bytes())
    }
}
