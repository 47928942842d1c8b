//! A gather inside a choice. It becomes a block of its own, in the middle of lowering the outer one.

use std::mem::take;

use urd_db::{Code, Diagnostic};
use urd_syntax::{Token, ast};

use super::{Lowering, opening::BodyOwner, reindent::unindented};
use crate::blocks::Gather;

impl Lowering<'_> {
    /// Warns of a gather inside a choice that follows no inner choices. `indent` is that of the choice.
    pub(super) fn idle_gather(&mut self, line: ast::Heading<'_, '_>, indent: usize) {
        // A named gather is also a place to jump to, and may be there only for that.
        let section = &self.source[self.outer_block];
        let is_named_again = |name: Token<'_>| {
            section.contains(&format!("-> {}", name.text()))
                || section.contains(&format!("{}.visits", name.text()))
        };
        if line.is_damaged() || line.title().is_some_and(is_named_again) {
            return;
        }
        let message = "This gather joins nothing: it is inside a choice that has no inner choices above it. So only that choice leads to its lines.";
        let (range, text) = unindented(self.source, line.extent(), indent);
        self.report(
            Diagnostic::new(Code::IdleGather, line.range(), message)
                .help("Line it up with the choices that it should join.")
                .fix("Line it up with the choice above", range, text),
        );
    }

    /// Lowers a gather inside a choice, and returns the index of its block. The entries of `open_gathers` from
    /// `open` on are the earlier gathers of that choice. `depth` counts the choices around it.
    pub(super) fn inner_gather(
        &mut self,
        line: ast::Heading<'_, '_>,
        open: usize,
        depth: usize,
    ) -> u32 {
        // The outer block is put aside until the gather's own is finished.
        let outer = (
            take(&mut self.block),
            self.index,
            self.target.take(),
            take(&mut self.has_broken_test),
        );
        let within = self.index as u32;
        self.begin_block();
        let index = self.index;
        for earlier in self.open_gathers.drain(open..) {
            if let Some(Gather::Inner { next, .. }) = &mut self.blocks[earlier].head.gather {
                *next = Some(index as u32);
            }
        }
        self.open_gathers.push(index);

        (self.block.kind, self.block.head) = self.head(line);
        self.block.head.gather = Some(Gather::Inner { within, next: None });
        self.block.loc = self.loc(line.extent());
        let mut items = Vec::new();
        for line in line.children() {
            items.extend(self.item(&line, depth));
        }
        self.end_block(items, BodyOwner::Section);

        (self.block, self.index, self.target, self.has_broken_test) = outer;
        index as u32
    }
}
