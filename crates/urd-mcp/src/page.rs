//! Cuts a long list into pages, since an assistant has to read all of each answer.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

const DEFAULT_LIMIT: usize = 30;
const MAX_LIMIT: usize = 200;

/// A line of a source may be as long as its file. An answer quotes at most this many bytes of one.
const MAX_QUOTE: usize = 1000;

/// Which part of a list is wanted.
#[derive(Clone, Copy, Default, Deserialize, JsonSchema)]
pub(crate) struct Paging {
    /// How many items to skip. To get the next page, give the `next_offset` of the last one.
    #[serde(default)]
    offset: usize,
    /// How many items to give: 30 unless this is set, and at most 200.
    limit: Option<usize>,
}

#[derive(Serialize)]
pub(crate) struct Page<T> {
    total: usize,
    items: Vec<T>,
    /// This is there if more items follow.
    #[serde(skip_serializing_if = "Option::is_none")]
    next_offset: Option<usize>,
}

impl Paging {
    pub(crate) fn is_first(self) -> bool {
        self.offset == 0
    }

    /// Whether just one item is wanted.
    pub(crate) fn is_single(self) -> bool {
        self.limit == Some(1)
    }

    /// Takes the wanted part of `all`. Only the items of that part are given to `describe`.
    pub(crate) fn page<T, U>(
        self,
        all: impl IntoIterator<Item = T>,
        mut describe: impl FnMut(T) -> U,
    ) -> Page<U> {
        let limit = self.limit.unwrap_or(DEFAULT_LIMIT).clamp(1, MAX_LIMIT);
        let wanted = self.offset..self.offset.saturating_add(limit);
        let mut items = Vec::new();
        let mut total = 0;
        for item in all {
            if wanted.contains(&total) {
                items.push(describe(item));
            }
            total += 1;
        }
        Page { total, items, next_offset: (wanted.end < total).then_some(wanted.end) }
    }
}

/// A text as an answer quotes it.
pub(crate) fn quote(text: &str) -> String {
    let text = text.trim();
    if text.len() <= MAX_QUOTE {
        return text.to_owned();
    }
    format!("{}…", &text[..text.floor_char_boundary(MAX_QUOTE)])
}
